import { CborError, createCodec, decode, encode } from '@cborkit/core';
import { cborToJson, jsonToCbor } from '@cborkit/json';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { describeData } from '#test/data';

const utf16le = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['0', '00'],
  ['-1', '20'],
  ['-0', 'f98000'],
  ['1.0', 'f93c00'],
  ['1e2', 'f95640'],
  ['1.5', 'f93e00'],
  ['0.1', 'fb3fb999999999999a'],
  ['9007199254740993', '1b0020000000000001'],
  ['18446744073709551615', '1bffffffffffffffff'],
  ['18446744073709551616', 'c249010000000000000000'],
  ['-18446744073709551616', '3bffffffffffffffff'],
  ['-18446744073709551617', 'c349010000000000000000'],
  ['"\\u00e9\\ud83d\\ude00\\n\\/"', '68c3a9f09f98800a2f'],
  [' [ true,\r\n\tfalse , null ] ', '83f5f4f6'],
  ['{"b":1,"2":2,"1":3}', 'a3616201613202613103'],
  ['{"__proto__":7}', 'a1695f5f70726f746f5f5f07'],
])('%s is %s', (json, hex) => {
  expect(toHex(jsonToCbor(json))).toBe(hex);
});

test('agrees with JSON.parse on any document', () => {
  const document = fc
    .jsonValue({ stringUnit: 'binary' })
    .map((value) => JSON.stringify(value, (_, item) => (Math.abs(item) >= 2 ** 53 ? 0 : item), 1));
  fc.assert(
    fc.property(document, (json) => {
      expect(decode(jsonToCbor(json))).toEqual(JSON.parse(json));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([23, 24, 255, 256, 65535, 65536])('heads grow to fit %d elements, keys and bytes', (size) => {
  const list = Array.from({ length: size }, (_, index) => index);
  const value = [list, Object.fromEntries(list.map((index) => [`k${index}`, [index]])), 'x'.repeat(size), 1];
  expect(toHex(jsonToCbor(JSON.stringify(value)))).toBe(toHex(encode(value)));
});

describe('errors', () => {
  test.each([
    ['', 'TruncatedError', 1, 1, []],
    ['{"a": [1,\n  2', 'TruncatedError', 2, 4, ['a']],
    ['"abc', 'TruncatedError', 1, 5, []],
    ['{\r\n "é😀": tru }', 'MalformedError', 2, 11, ['é😀']],
    ['[1,]', 'MalformedError', 1, 4, [1]],
    ['[01]', 'MalformedError', 1, 3, [0]],
    ['{a:1}', 'MalformedError', 1, 2, []],
    ['"a\nb"', 'MalformedError', 1, 3, []],
    ['1 2', 'MalformedError', 1, 3, []],
    ['[{"a":1,\n"\\u0061":2}]', 'InvalidError', 2, 1, [0, 'a']],
    ['["a\\ud800"]', 'InvalidError', 1, 4, [0]],
    ['["a\ud800"]', 'InvalidError', 1, 4, [0]],
    ['[\n1e400]', 'UnacceptableItemError', 2, 1, [0]],
  ])('%j is a %s at %d:%d', (json, name, line, column, path) => {
    const error = thrown(() => jsonToCbor(json));
    expect(error).toMatchObject({ name, line, column, path });
    expect(error.message).toContain(`line ${line}, column ${column}`);
    expect(toHex(jsonToCbor('{"a":1}'))).toBe('a1616101');
  });

  test.each([undefined, null, 1, {}])('%j is not JSON text', (input) => {
    expect(thrown(() => jsonToCbor(input)).code).toBe('not-json-text');
  });

  test('deep nesting is a LimitError, whatever the limit', () => {
    for (const codec of [undefined, createCodec({ maxDepth: Infinity })]) {
      expect(thrown(() => jsonToCbor('[{"a":'.repeat(500_000), { codec })).name).toBe('LimitError');
    }
  });

  test('huge numbers get a result or a refusal', () => {
    const nines = '9'.repeat(1_000_000);
    expect(thrown(() => jsonToCbor(nines)).code).toBe('max-digits');
    expect(thrown(() => jsonToCbor(`1e${nines}`)).code).toBe('number-range');
    expect(decode(jsonToCbor(`[0.${nines}, 0e${nines}, 1e-${nines}]`))).toEqual([1, 0, 0]);
    expect(thrown(() => jsonToCbor('1e-400', { strict: true })).code).toBe('number-range');
  });
});

describe('byte input', () => {
  const json = '{"é😀":[1]}';
  test.each([
    ['UTF-8', (text) => Buffer.from(text)],
    ['UTF-16LE', utf16le],
    ['UTF-16BE', (text) => utf16le(text).swap16()],
    ['an ArrayBuffer', (text) => new TextEncoder().encode(text).buffer],
    ['a string', (text) => text],
  ])('%s, with or without a mark', (_, convert) => {
    for (const text of [json, `\ufeff${json}`]) expect(cborToJson(jsonToCbor(convert(text)))).toBe(json);
    expect(toHex(jsonToCbor(convert('1')))).toBe('01');
    expect(thrown(() => jsonToCbor(convert('\ufeff[x'))).column).toBe(2);
  });

  test('broken UTF-16 is refused', () => {
    expect(thrown(() => jsonToCbor(utf16le('"\udc00"'))).code).toBe('invalid-utf8');
    expect(thrown(() => jsonToCbor(utf16le('12').subarray(0, 3)))).toBeInstanceOf(CborError);
  });

  test('invalid text is replaced when the codec says so', () => {
    const codec = createCodec({ invalidText: 'replace' });
    for (const input of ['"\ud800"', '"\\ud800"', fromHex('22ff22')]) {
      expect(toHex(jsonToCbor(input, { codec }))).toBe('63efbfbd');
    }
  });
});

describeData('json-syntax', 'JSONTestSuite', (data) => {
  const options = { duplicateKeys: 'last' };
  const cases = (prefix) => data.list('.json').filter((name) => name.startsWith(prefix));

  test.each(cases('y_'))('%s parses', (name) => {
    expect(JSON.parse(cborToJson(jsonToCbor(data.bytes(name), options)))).toEqual(
      JSON.parse(data.text(name)),
    );
  });

  test.each(cases('n_'))('%s is refused', (name) => {
    const error = thrown(() => jsonToCbor(data.bytes(name), options));
    expect(error).toBeInstanceOf(CborError);
    expect(error.line).toBeGreaterThan(0);
  });

  test.each(cases('i_'))('%s gives valid CBOR or a located error', (name) => {
    let bytes;
    try {
      bytes = jsonToCbor(data.bytes(name), options);
    } catch (error) {
      return expect(error.line).toBeGreaterThan(0);
    }
    expect(encode(decode(bytes))).toBeInstanceOf(Uint8Array);
  });
});

describeData('corpus', 'real documents', (data) => {
  test.each(data.list('.json'))('%s comes back equal', (name) => {
    const bytes = jsonToCbor(data.bytes(name));
    const json = cborToJson(bytes);
    expect(JSON.stringify(JSON.parse(json)) === JSON.stringify(JSON.parse(data.text(name)))).toBe(true);
    expect(Buffer.compare(jsonToCbor(json), bytes)).toBe(0);
  });
});
