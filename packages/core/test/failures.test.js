// A call leaves nothing behind: each hook fails at each of its calls, and the codec must then answer as a new one.
import { CborError, createCodec, InvalidError, Tagged } from '@cborkit/core';
import { wrapRead, wrapWrite } from '@cborkit/core/kit';
import { sharedValues } from '@cborkit/references';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { thrown } from '#test/bytes';
import { coreValue, forAll } from '../../../test/properties/arbitraries.js';
import { assertSame } from '../../../test/properties/outcomes.js';

const hooks = {
  read: {
    checks: 'checkHead checkBigInt checkFloat checkText checkTag checkKey',
    wrapped: 'item value float bytes map key entry open string reference',
  },
  write: {
    checks: 'checkBigInt checkFloat checkText checkTag checkKey prefix',
    wrapped: 'item value float text key bytes object array map',
  },
};

const overflow = () => overflow() + 1;
const faults = [
  () => new Error('plain'),
  () => Object.freeze(new InvalidError('frozen')),
  () => ({
    get message() {
      throw new Error('hostile');
    },
  }),
  () => undefined,
  overflow,
];

/** An extension that calls `step` with the cursor in one hook. The other hooks are unset, so fast paths stay on. */
function probe(side, name, step) {
  const note = (given) => step(given.find((each) => each?.sequence && each.config));
  if (hooks[side].checks.split(' ').includes(name))
    return { name, [side]: { [name]: (...given) => note(given) } };
  const wrapper =
    (next) =>
    (...given) => {
      note(given);
      return next(...given);
    };
  return { name, provides: [(side === 'read' ? wrapRead : wrapWrite)({ [name]: wrapper })] };
}

// The fixed part reaches every hook. That for references is asked about a tag inside this one.
const outer = { name: 'outer', tags: [{ tag: 900, read: (reader) => reader.value() }] };
const item = (value) => [
  value,
  { once: 1.5, again: [2n ** 63n, 1000, Uint8Array.of(1)] },
  new Map([[1, 'a']]),
  new Tagged(900, new Tagged(901, 1)),
];

const cases = Object.entries(hooks).flatMap(([side, { checks, wrapped }]) =>
  `${checks} ${wrapped}`.split(' ').map((name) => [side, name]),
);

test.each(cases)('after a failure at any call of %s.%s, the codec is as good as new', (side, name) => {
  let failures = 0;
  const property = (value, fault) => {
    let calls = 0;
    let failAt = 0;
    let isClean = true;
    const step = (cursor) => {
      if (!calls++) isClean &&= !cursor.context.probe && !cursor.sequence.probe;
      cursor.context.probe = cursor.sequence.probe = true;
      if (calls === failAt) throw fault();
    };
    const make = () => createCodec({ extensions: [probe(side, name, step), sharedValues(), outer] });
    const shared = item(value);
    const bytes = createCodec({ extensions: [sharedValues()] }).encode([shared, shared]);
    const run = (codec, at = 0) => {
      [calls, failAt] = [0, at];
      return side === 'read' ? codec.decode(bytes) : codec.encode([shared, shared]);
    };
    const expected = run(make());
    for (let at = 1, total = calls; at <= total; at++, failures++) {
      const codec = make();
      expect(thrown(() => run(codec, at))).toBeInstanceOf(CborError);
      assertSame(run(codec), expected);
    }
    expect(isClean).toBe(true);
  };
  forAll([coreValue, fc.constantFrom(...faults)], property, 15);
  expect(failures).toBeGreaterThanOrEqual(15);
});
