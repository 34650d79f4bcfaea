// Values that recur go through many extensions at once.
import { createCodec } from '@cborkit/core';
import { cose } from '@cborkit/preset-cose';
import { sharedValues, stringRefs } from '@cborkit/references';
import { standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { expect, test } from 'vitest';
import { fromHex } from '#test/bytes';
import { randomFor } from '../../tools/fuzz/random.js';
import { shipped } from './shipped.js';

const names = ['useToJSON', 'instancesAsMaps', 'replacer', 'reviver', 'renameKeys', 'stringRefs', 'records'];
const others = names.map((name) => shipped[name]());

test('strings inside a COSE message are counted', () => {
  const codec = createCodec({ extensions: [stringRefs(), cose(), textTags({ encodeBytesAs: 'base64' })] });
  const message = codec.decode(fromHex('d284 43a10126 a104436b6964 43616263 43616263'));
  expect(codec.decode(codec.encode([message, 'after', message, 'after']))).toEqual([
    message,
    'after',
    message,
    'after',
  ]);
});

/** A value whose objects recur and contain themselves. Set members and object keys differ by a number. */
function graph(random) {
  const made = [];
  const text = () => random.pick(['name', 'list', 'abc', 'abcd', 'other', '7', '']);
  function next(depth) {
    const kind = random.below(depth > 3 ? 5 : 10);
    if (kind < 4) return [text(), random.below(300), new Date(0), Uint8Array.of(1, 2, 3)][kind];
    if (kind === 4) return made.length ? random.pick(made) : null;
    const value = [[], {}, {}, new Map(), new Set()][kind - 5];
    made.push(value);
    for (let left = random.below(4); left > 0; left--) {
      if (Array.isArray(value)) value.push(next(depth + 1));
      else if (value instanceof Set) value.add([left, next(depth + 1)]);
      else if (value instanceof Map)
        value.set(
          random.below(4) ? random.pick([left, `k${left}`]) : [left, next(depth + 1)],
          next(depth + 1),
        );
      else value[text()] = next(depth + 1);
    }
    return value;
  }
  return [next(0), next(0), next(0)];
}

/** Whether two graphs have the same values, and the same objects in the same places. */
function isSameGraph(a, b, twins = new Map(), taken = new Set()) {
  if (Object(a) !== a) return a === b;
  if (twins.has(a)) return twins.get(a) === b;
  if (a.constructor !== b?.constructor || taken.has(b)) return false;
  twins.set(a, b);
  taken.add(b);
  const [left, right] = [a, b].map((each) =>
    each instanceof Date ? [+each] : each[Symbol.iterator] ? [...each] : Object.entries(each),
  );
  return (
    left.length === right.length && left.every((part, index) => isSameGraph(part, right[index], twins, taken))
  );
}

test('generated graphs come back as they were, whichever extensions are added in whichever order', () => {
  for (let index = 0; index < 300; index++) {
    const random = randomFor(1, index);
    const extensions = [sharedValues()];
    for (const each of others)
      if (random.below(2)) extensions.splice(random.below(extensions.length + 1), 0, each);
    const codec = createCodec({ extensions: [extensions, standardTags()] });
    const value = graph(random);
    expect(
      isSameGraph(value, codec.decode(codec.encode(value))),
      `case ${index} ${extensions.map((each) => each.name)}`,
    ).toBe(true);
  }
});
