// Bound schemas to and from JSON.
import { createCodec } from '@cborkit/core';
import { decodeJson, encodeJson, fromJsonValue, toJsonValue } from '@cborkit/json';
import * as s from '@cborkit/schema';
import { textTags } from '@cborkit/text-tags';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

const bytes = fromHex('fbff');
const Key = s.struct({ type: s.field(s.int8(), { key: 1 }), x: s.field(s.bytes(), { key: -2 }) });
const Shape = s.union([
  s.struct({ kind: s.literal('dot') }),
  s.struct({ kind: s.literal('blob'), data: s.bytes() }),
]);

const cases = [
  ['text', s.text(), 'AAAA'],
  ['bytes', s.bytes(), bytes],
  ['fixed bytes', s.bytes(2), bytes],
  ['uint64', s.uint64(), 2n ** 64n - 1n],
  ['int64', s.int64(), -(2n ** 63n)],
  ['whole floats', s.array(s.float64()), [1, -0, 1e20, 1e300]],
  ['float32', s.float32(), Math.fround(0.1)],
  ['integer keys', Key, { type: 2, x: bytes }],
  ['an array struct', s.struct({ a: s.text(), b: s.bytes() }, { as: 'array' }), { a: 'é', b: bytes }],
  ['a map by integer', s.map(s.int32(), s.text()), new Map([[-1, 'a']])],
  ['a map by bytes', s.map(s.bytes(), s.boolean()), new Map([[bytes, true]])],
  ['a record', s.record(s.bytes()), { a: bytes }],
  ['a tag', s.tagged(1, s.uint32()), 5],
  [
    'tagged bytes',
    s.tuple([s.tagged(37, s.bytes()), s.tagged(23, s.bytes()), s.bytes()]),
    [bytes, bytes, bytes],
  ],
  ['a tagged subtree', s.tagged(23, s.array(s.bytes())), [bytes]],
  [
    'embedded CBOR',
    s.tuple([s.embedded(Key), s.tagged(24, s.embedded(s.bytes()))]),
    [{ type: 1, x: bytes }, bytes],
  ],
  ['a union', s.array(Shape), [{ kind: 'dot' }, { kind: 'blob', data: bytes }]],
  ['a union by kind', s.array(s.union([s.bytes(), s.uint8()])), [bytes, 1]],
  ['an enum', s.enum({ on: 1, off: 0 }), 'off'],
];

describe.each([
  {},
  { encodeBytesAs: 'base64' },
  { textAsBytes: 'base16' },
  { decodeAs: 'string' },
  { keysAsBytes: true, encodeBytesAs: 'base16', bytesAsText: 'utf8' },
  { stringsAsBytes: true, encodeBytesAs: 'base64', bytesAsText: 'utf8', fixedBytesAsArray: true },
])('under text tags with %j', (options) => {
  test.each(cases)('%s comes back', (_, schema, value) => {
    const codec = s.bind(schema, createCodec({ extensions: textTags(options) }));
    expect(decodeJson(encodeJson(value, { codec }), { codec })).toStrictEqual(value);
    expect(fromJsonValue(toJsonValue(value, { codec }), { codec })).toStrictEqual(value);
  });
});

test('the JSON has the keys and encodings of the CBOR', () => {
  expect(encodeJson({ type: 2, x: bytes }, { codec: s.bind(Key) })).toBe('{"1":2,"-2":"-_8"}');
});

test.each([
  ['{"1":300,"-2":""}', 'TypeMismatchError'],
  ['{"1":"two","-2":""}', 'TypeMismatchError'],
  ['{"1":2,"-2":"+"}', 'InvalidError'],
])('%s is a %s with a path', (json, name) => {
  const error = thrown(() => decodeJson(`[${json}]`, { codec: s.bind(s.array(Key)) }));
  expect(error.name).toBe(name);
  expect(error.path).toHaveLength(2);
});

test('the leniency for JSON does not reach CBOR', () => {
  const codec = s.bind(s.bytes());
  expect(decodeJson('"-_8"', { codec })).toEqual(bytes);
  expect(thrown(() => codec.decode(fromHex('632d5f38'))).name).toBe('TypeMismatchError');
});
