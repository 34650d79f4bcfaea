import { compareBytes, createCodec, defineTag, encode, Tagged, UnacceptableItemError } from '@cborkit/core';
import { cborToJson, jsonToCbor } from '@cborkit/json';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const withHooks = (hooks) => ({ codec: createCodec({ extensions: { name: 'test', ...hooks } }) });
const refuse = (cursor) => cursor.fail(UnacceptableItemError, 'test', 'refused');

test.each([
  ['maxDepth', 2, [[1]], [[[1]]]],
  ['maxArrayLength', 2, [1, 2], [1, 2, 3]],
  ['maxMapSize', 1, { a: 1 }, { a: 1, b: 2 }],
  ['maxStringSize', 2, ['é'], ['éa']],
  ['maxStringSize', 2, { ab: 1 }, { abc: 1 }],
  ['maxItems', 4, [{ a: 1 }, 2], [{ a: 1 }, 2, 3]],
])('%s of %d applies both ways', (limit, size, within, over) => {
  const options = { codec: createCodec({ [limit]: size }) };
  expect(cborToJson(jsonToCbor(JSON.stringify(within), options), options)).toBe(JSON.stringify(within));
  const { name, code } = thrown(() => options.codec.decode(encode(over)));
  expect(thrown(() => cborToJson(encode(over), options))).toMatchObject({ name, code });
  expect(thrown(() => jsonToCbor(JSON.stringify(over), options))).toMatchObject({ name, code });
});

test.each([
  ['first', { a: 1, b: { c: 2 } }],
  ['last', { a: 5, b: { c: [3] } }],
])('the %s of repeated keys is kept, in the place of the first', (duplicateKeys, value) => {
  const bytes = fromHex('a4 616101 6162 a2 616302 61638103 616104 616105');
  for (const options of [{ duplicateKeys }, { codec: createCodec({ duplicateKeys }) }]) {
    expect(jsonToCbor('{"a":1,"b":{"c":2,"c":[3]},"a":4,"a":5}', options)).toEqual(encode(value));
    expect(cborToJson(bytes, { ...options, indent: 2 })).toBe(JSON.stringify(value, null, 2));
  }
  expect(thrown(() => cborToJson(bytes))).toMatchObject({ code: 'duplicate-key', path: ['b', 'c'] });
});

test('the key order and prefix of the codec are written', () => {
  const options = withHooks({ write: { compareKeys: compareBytes, prefix: (writer) => writer.tag(55799) } });
  const json = '{"bb":[{"z":1,"y":2}],"c":3,"a":4,"c":5}';
  expect(jsonToCbor(json, { ...options, duplicateKeys: 'last' })).toEqual(
    options.codec.encode(JSON.parse(json)),
  );
});

test('text and key hooks write the strings', () => {
  const options = withHooks({
    write: {
      text: (text, writer) => writer.plainText(text, 2),
      key: (text, writer) => writer.plainText(text.toLowerCase()),
    },
  });
  expect(toHex(jsonToCbor('{"A":"\\u0062"}', options))).toBe('a161614162');
  expect(thrown(() => jsonToCbor('{"A":1,"a":2}', options)).code).toBe('duplicate-key');
});

test.each([
  ['checkText', '["a"]'],
  ['checkText', '{"a":1}'],
  ['checkKey', '{"a":1}'],
  ['checkFloat', '[1.5]'],
  ['checkBigInt', '[9223372036854775808]'],
  ['checkTag', '[18446744073709551616]'],
])('%s refuses %s both ways', (name, json) => {
  const hooks = { [name]: (...args) => refuse(args.at(-1)) };
  expect(thrown(() => jsonToCbor(json, withHooks({ write: hooks })))).toMatchObject({
    code: 'test',
    column: 2,
  });
  expect(thrown(() => cborToJson(jsonToCbor(json), withHooks({ read: hooks })))).toMatchObject({
    code: 'test',
    offset: 1,
  });
});

test('checkKey and checkHead get what they get in decoding', () => {
  const calls = [];
  const record = (...args) => calls.push(args.slice(0, -1));
  const options = withHooks({ read: { checkKey: record, checkHead: record } });
  const bytes = fromHex('bf 6161 a2 0100 0200 780162 1801 ff');
  options.codec.decode(bytes);
  const expected = calls.splice(0);
  cborToJson(bytes, options);
  expect(calls).toEqual(expected);
});

test('unknown tags follow the codec', () => {
  const codec = createCodec({ unknownTags: 'refuse' });
  expect(thrown(() => cborToJson(fromHex('c101'), { codec })).code).toBe('refused-tag');
  expect(thrown(() => jsonToCbor('1'.repeat(30), { codec })).code).toBe('refused-tag');
  expect(cborToJson(fromHex('c101'), { codec: createCodec({ unknownTags: 'unwrap' }), strict: true })).toBe(
    '1',
  );
});

test('the extension of a tag checks its content, once, and may convert too', () => {
  const seen = [];
  const options = {};
  const decode = (content) => {
    seen.push(cborToJson(encode({ content }), options));
    if (content === 0) throw new Error('zero');
    return content;
  };
  options.codec = createCodec({ extensions: defineTag({ tag: 99, decode }) });
  expect(cborToJson(encode({ a: new Tagged(99, [new Tagged(99, 1)]) }), options)).toBe('{"a":[1]}');
  expect(seen).toEqual(['{"content":1}', '{"content":[1]}']);
  expect(thrown(() => cborToJson(encode([new Tagged(99, 0)]), options))).toMatchObject({
    name: 'InvalidError',
    path: [0],
  });
});
