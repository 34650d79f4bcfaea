import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import * as cborkit from 'cborkit';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';

const { decode, decodeFirst, deterministic, encode, standardCodec } = cborkit;

test('built-in classes come back as they were', () => {
  const value = {
    date: new Date('2038-08-06T00:19:02.911Z'),
    big: -(10n ** 40n),
    set: new Set([1, new Set(['a'])]),
    map: new Map([['a', new Map([[1, 2]])]]),
    samples: Float32Array.of(0.1, -2),
    bytes: Uint8Array.of(1),
    url: new URL('https://example.com/'),
  };
  expect(decode(encode(value))).toStrictEqual(value);
  expect(standardCodec.decode(standardCodec.encode(value))).toStrictEqual(value);
});

test('decodeFirst knows the tags, and leaves the rest', () => {
  expect(decodeFirst(fromHex('c101ff'))).toEqual({ value: new Date(1000), rest: fromHex('ff') });
});

test('bytes and integer keys get no tag', () => {
  const views = [
    Buffer.from('abcdef', 'hex'),
    fromHex('00abcdef').subarray(1),
    runInNewContext('Uint8Array.of(171, 205, 239)'),
  ];
  for (const view of views) expect(toHex(encode(view))).toBe('43abcdef');
  expect(toHex(encode(decode(fromHex('a10126'))))).toBe('a10126');
});

test('deterministic output with the tags does not depend on insertion order', () => {
  const codec = standardCodec.extend({ extensions: deterministic() });
  const members = [new Date(0), 2n ** 64n, 'a', { b: 1, a: 2 }, -1];
  const build = (list) => [new Set(list), new Map(list.map((key) => [key, 0]))];
  const bytes = codec.encode(build(members));
  expect(codec.encode(build(members.toReversed()))).toEqual(bytes);
  expect(codec.encode(codec.decode(bytes))).toEqual(bytes);
});

const exported = { ...cborkit };
const { dependencies } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url)));

test.each(Object.keys(dependencies))('every export of %s is there', async (name) => {
  const differing = Object.entries(await import(`../../${name.split('/')[1]}/src/index.ts`))
    .filter(([key, value]) => exported[key] !== value)
    .map(([key]) => key);
  expect(differing.sort()).toEqual(name === '@cborkit/core' ? ['decode', 'decodeFirst', 'encode'] : []);
});
