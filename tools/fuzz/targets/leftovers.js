// A call leaves nothing behind, whether it succeeds or fails.

import { isDeepStrictEqual } from 'node:util';
import { CborError, createCodec, Tagged, UnacceptableItemError } from '@cborkit/core';
import { wrapRead, wrapWrite } from '@cborkit/core/kit';
import { cborToJson } from '@cborkit/json';
import * as s from '@cborkit/schema';
import { decodeSequence } from '@cborkit/stream';
import { standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { anyCbor, counted } from '../corpora.js';
import { attempt, check, must, sameBytes } from '../verdict.js';
import { agree } from './checks.js';

/** Tag 6 stands for how many of it came before in the item, so a context that is kept changes the result. */
function countUses(/** @type {any} */ { context }) {
  context.uses = (context.uses ?? 0) + 1;
  return context.uses;
}

/** @type {import('@cborkit/core').Extension} */
const counting = {
  name: 'counting',
  tags: [{ tag: 6, read: (reader) => [countUses(reader), reader.value()] }],
  provides: [wrapWrite({ text: (next) => (text, writer) => next(`${text}${countUses(writer)}`, writer) })],
};

const makeCodec = (...more) =>
  createCodec({ extensions: [standardTags(), textTags({ decodeAs: 'string' }), counting, more] });

const Loose = s.union([s.struct({ a: s.optional(s.any()), others: s.rest() }), s.array(s.any()), s.any()]);

/** Each makes a function from bytes to a result, which goes both ways where it can. */
const entryPoints = [
  (codec) => (bytes) => codec.encode(codec.decode(bytes)),
  (codec) => (bytes) => [...decodeSequence(bytes, codec)],
  (codec) => (bytes) => cborToJson(bytes, { codec }),
  (codec) => {
    const bound = s.bind(Loose, codec);
    return (bytes) => bound.encode(bound.decode(bytes));
  },
];

const [probe] = counted.seeds;
const inUse = entryPoints.map((make) => ({ make, run: make(makeCodec()), probed: make(makeCodec())(probe) }));

function leavesNothing(bytes, random) {
  const { make, run, probed } = random.pick(inUse);
  // A new codec takes as long to make as many cases, so most are compared with a second call.
  const other = random.below(64) ? run : make(makeCodec());
  try {
    agree(
      'a call does not depend on those before',
      () => run(bytes),
      () => other(bytes),
    );
  } finally {
    const answer = must('the next call', () => run(probe));
    check(isDeepStrictEqual(answer, probed), 'the next call is not affected');
  }
}

const faults = [
  Object.freeze(new UnacceptableItemError('a frozen error', { code: 'injected' })),
  new TypeError('a slip in a hook'),
  new RangeError('Maximum call stack size exceeded'),
  'not an error',
  undefined,
];
const fuse = { calls: Infinity, fault: faults[0] };

function burn() {
  if (fuse.calls-- === 0) throw fuse.fault;
}

const burning = (steps) => {
  const wrap =
    (next) =>
    (...given) => {
      burn();
      const result = next(...given);
      burn();
      return result;
    };
  return Object.fromEntries(steps.split(' ').map((step) => [step, wrap]));
};

const fragile = {
  name: 'fragile',
  provides: [
    wrapRead(burning('item value float bytes map key entry open string')),
    wrapWrite(burning('item value float text key bytes object array map')),
  ],
};
const [failing, spared] = [makeCodec(fragile), makeCodec(fragile)];

/** Its getter fails inside a tag that sets a context, after some bytes have been written. */
const withGetter = (value) =>
  new Tagged(22, {
    value,
    get more() {
      burn();
      return Uint8Array.of(1);
    },
  });
const through = (codec, bytes) => codec.encode(withGetter(codec.decode(bytes)));

function survivesFailure(bytes, random) {
  const expected = attempt(() => through(spared, bytes));
  Object.assign(fuse, { calls: random.below(1 << random.below(9)), fault: random.pick(faults) });
  try {
    through(failing, bytes);
    // A full stack is a limit, which the encoder ignores when it checks that a tag can be read back.
    check(fuse.calls >= 0 || fuse.fault instanceof RangeError, 'a failure in a hook is not swallowed');
  } catch (error) {
    if (!(error instanceof CborError)) throw new Error('a failure is not a CborError', { cause: error });
  } finally {
    fuse.calls = Infinity;
  }
  const { value, error } = attempt(() => through(failing, bytes));
  const isSame = error ? error.message === expected.error?.message : sameBytes(value, expected.value);
  check(isSame, 'a codec that has failed answers as one that has not');
  if (error) throw error;
}

export const leftoverTargets = {
  leftovers: [counted, leavesNothing],
  failures: [anyCbor, survivesFailure],
};
