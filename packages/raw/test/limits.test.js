import { createCodec, encode, Tagged } from '@cborkit/core';
import { anyKey, checkWellFormed, isWellFormed, keepRaw, lookBack, Tokenizer } from '@cborkit/raw';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

function drain(bytes, codec, step) {
  const tokens = new Tokenizer(bytes, codec);
  while (tokens[step]() || tokens.next());
}

test.each([
  ['maxArrayLength', ['83010203', '9f010203ff', '8183010203']],
  ['maxMapSize', ['a3010102020303', 'bf010102020303ff']],
  ['maxStringSize', ['43010203', '63616161', '5f4101420203ff', '7f6161626161ff']],
  ['maxItems', ['83010203', '82810102', '9f9f01ff02ff']],
  ['maxDepth', ['81818100', 'c1c1c100']],
])('tokens and checks enforce %s as the decoder does', (limit, inputs) => {
  for (const bytes of inputs.map(fromHex)) {
    const tight = createCodec({ [limit]: 2 });
    const { name, code } = thrown(() => tight.decode(bytes));
    expect(name).toBe('LimitError');
    expect(thrown(() => checkWellFormed(bytes, tight)).code).toBe(code);
    expect(isWellFormed(bytes, tight)).toBe(false);
    for (const step of ['next', 'skip']) {
      expect(thrown(() => drain(bytes, tight, step)).code).toBe(code);
      // Each item of a sequence has the whole limit.
      drain(Uint8Array.of(...bytes, ...bytes), createCodec({ [limit]: 3 }), step);
    }
  }
});

test.each(['raw', 'withValue'])('what keepRaw keeps as %s counts against maxMemory', (option) => {
  const codec = createCodec({ maxMemory: 50_000 });
  const bytes = encode(Array(1000).fill(0));
  expect(codec.decode(bytes)).toHaveLength(1000);
  expect(thrown(() => keepRaw({ [option]: [[anyKey]] }, codec).decode(bytes)).code).toBe('max-memory');
});

test('keepRaw runs the hooks for keys and entries on the way', () => {
  const read = {
    key: (key) => (key === 0 ? 'name' : key),
    entry: (value) => (typeof value === 'number' ? value * 2 : value),
  };
  const codec = createCodec({ extensions: [{ name: 'hooks', read }] });
  const { name, list } = keepRaw({ raw: [['name'], ['list', 1]] }, codec).decode(
    fromHex('a20001646c697374820203'),
  );
  expect([name.bytes, list[0], list[1].bytes]).toEqual([fromHex('01'), 4, fromHex('03')]);
});

test('an extension that looks back sees the tags of an item that is kept raw', () => {
  const read = (reader) => {
    reader.value();
    reader.context.count = (reader.context.count ?? 0) + 1;
    return reader.context.count;
  };
  const lastCount = (provides) => {
    const codec = createCodec({ extensions: [{ name: 'counter', tags: [{ tag: 6, read }], provides }] });
    return keepRaw({ raw: [[0]] }, codec).decode(encode([[new Tagged(6, 0)], new Tagged(6, 0)]))[1];
  };
  expect([lastCount([]), lastCount([lookBack.of({ scope: 'item' })])]).toEqual([1, 2]);
});
