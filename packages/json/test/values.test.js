import { ConfigError, createCodec, createDecoder, createEncoder, Tagged } from '@cborkit/core';
import { decodeJson, encodeJson, fromJsonValue, toJsonValue } from '@cborkit/json';
import { textTags } from '@cborkit/text-tags';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

const value = { id: 2n ** 70n, key: fromHex('fbff'), map: new Map([[1, NaN]]), at: new Tagged(1, 5) };

test('a value becomes JSON text, or a JSON-safe value', () => {
  expect(encodeJson(value)).toBe('{"id":1180591620717411303424,"key":"-_8","map":{"1":null},"at":5}');
  expect(toJsonValue(value)).toEqual({ id: '1180591620717411303424', key: '-_8', map: { 1: null }, at: 5 });
  expect(toJsonValue([2n ** 53n - 1n, 2n ** 53n])).toEqual([2 ** 53 - 1, '9007199254740992']);
});

test('strict mode gives the path, and no offset into bytes that nobody sees', () => {
  const error = thrown(() => toJsonValue(value, { strict: true }));
  expect(error).toMatchObject({ code: 'not-json', path: ['id'] });
  expect(error.offset).toBeUndefined();
  expect(error.message).not.toContain('offset');
});

test('JSON becomes a value with its integers exact', () => {
  expect(decodeJson('[9007199254740993,-1180591620717411303424,1.5]')).toEqual([
    2n ** 53n + 1n,
    -(2n ** 70n),
    1.5,
  ]);
  const codec = createDecoder({ maps: 'map' });
  expect([...decodeJson('{"2":0,"1":0}', { codec }).keys()]).toEqual(['2', '1']);
  expect(fromJsonValue({ a: [1e20] }, { codec })).toEqual(new Map([['a', [1e20]]]));
});

test('__proto__ stays an own key', () => {
  const object = JSON.parse('{"__proto__":{"a":1}}');
  for (const result of [toJsonValue(object), fromJsonValue(object)])
    expect(Object.keys(result)).toEqual(['__proto__']);
});

test('a codec that cannot do the job is refused', () => {
  expect(() => encodeJson(1, { codec: createDecoder() })).toThrow(ConfigError);
  expect(() => decodeJson('1', { codec: createEncoder() })).toThrow(ConfigError);
  const codec = createCodec({ extensions: textTags({ stringsAsBytes: true }) });
  expect(() => encodeJson('a', { codec })).toThrow('set encodeBytesAs');
});
