import { runInNewContext } from 'node:vm';
import { compareBytes, createCodec, encode, Tagged } from '@cborkit/core';
import { standardTags } from '@cborkit/tags';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecWith = (tags, options) => createCodec({ extensions: standardTags(tags), ...options });
const codec = codecWith();

describe('sets', () => {
  test('members keep their order, from any realm', () => {
    expect(toHex(codec.encode(new Set([2, 1])))).toBe('d90102820201');
    expect(toHex(codec.encode(runInNewContext('new Set([2, 1])')))).toBe('d90102820201');
    expect([...codec.decode(fromHex('d901029f028001ff'))]).toEqual([2, [], 1]);
  });

  test('with sorted keys, the output does not depend on insertion order', () => {
    const sorting = codec.extend({ extensions: { name: 'sort', write: { compareKeys: compareBytes } } });
    expect(toHex(sorting.encode(new Set(['a', new Set([2, 1]), 24, -1])))).toBe(
      'd90102841818206161d90102820102',
    );
    const members = fc.uniqueArray(fc.jsonValue(), {
      selector: (value) => toHex(sorting.encode(value === 0 ? 0 : value)),
    });
    fc.assert(
      fc.property(members, (list) => {
        expect(sorting.encode(new Set(list))).toEqual(sorting.encode(new Set(list.toReversed())));
      }),
      { seed: 1 },
    );
  });

  test.each([
    '01 02 01',
    '01 02 1801',
    '4101 02 4101',
    'a10102 02 a10102',
    'c101 02 c101',
    '8101 02 9f1801ff',
  ])('the members %s repeat', (members) => {
    const bytes = fromHex(`d9010283${members}`);
    const offset = bytes.length - members.split(' ')[2].length / 2;
    expect(thrown(() => codec.decode(bytes))).toMatchObject({
      name: 'InvalidError',
      code: 'duplicate-member',
      path: [2],
      offset,
    });
    expect(codecWith({}, { duplicateKeys: 'first' }).decode(bytes).size).toBe(2);
  });

  test('members that encode alike are refused', () => {
    for (const set of [new Set([1, 1n]), new Set([{ a: 1 }, { a: 1 }])]) {
      expect(thrown(() => codec.encode(set))).toMatchObject({
        name: 'EncodeError',
        code: 'duplicate-member',
        path: [1],
      });
    }
  });

  test('a set is limited as a map is', () => {
    expect(thrown(() => codecWith({}, { maxMapSize: 1 }).decode(fromHex('d90102820102'))).code).toBe(
      'max-map-size',
    );
  });

  test('errors have a path, and a cycle is found', () => {
    expect(thrown(() => codec.decode(fromHex('d901028201c001'))).path).toEqual([1]);
    const set = new Set();
    expect(thrown(() => codec.encode(set.add(set))).code).toBe('cycle');
  });
});

describe('maps', () => {
  const text = new Map([['a', 1]]);
  const integer = new Map([[1, -7]]);

  test.each([
    ['when-needed', 'd90103a1616101', 'a10126'],
    ['always', 'd90103a1616101', 'd90103a10126'],
    ['never', 'a1616101', 'a10126'],
  ])('tagged %s', (tagged, textHex, integerHex) => {
    const { encode: write } = codecWith({ explicitMaps: { tagged } });
    expect([toHex(write(text)), toHex(write(integer))]).toEqual([textHex, integerHex]);
  });

  test('every Map comes back as a Map', () => {
    for (const map of [text, integer, new Map()]) expect(codec.decode(codec.encode(map))).toStrictEqual(map);
    expect(codec.decode(codec.encode(runInNewContext('new Map([["a", 1]])')))).toStrictEqual(text);
  });

  test('no tag is needed where all maps decode as Maps', () => {
    expect(toHex(codecWith({}, { maps: 'map' }).encode(text))).toBe('a1616101');
  });

  test('duplicate keys and cycles are refused', () => {
    expect(thrown(() => codec.decode(fromHex('d90103a201000100'))).code).toBe('duplicate-key');
    const map = new Map();
    expect(thrown(() => codec.encode(map.set('a', map))).code).toBe('cycle');
  });
});

describe('typed arrays', () => {
  const bigEndian = codecWith({ typedArrays: { byteOrder: 'big' } });

  test.each([
    [Uint8ClampedArray.of(1, 255), 'd8444201ff', 'd8444201ff'],
    [Int8Array.of(1, -1), 'd8484201ff', 'd8484201ff'],
    [Uint16Array.of(1, 2), 'd8454401000200', 'd8414400010002'],
    [Uint32Array.of(1), 'd8464401000000', 'd8424400000001'],
    [BigUint64Array.of(1n), 'd847480100000000000000', 'd843480000000000000001'],
    [Int16Array.of(-2), 'd84d42feff', 'd84942fffe'],
    [Int32Array.of(-2), 'd84e44feffffff', 'd84a44fffffffe'],
    [BigInt64Array.of(-2n), 'd84f48feffffffffffffff', 'd84b48fffffffffffffffe'],
    [Float32Array.of(1.5), 'd855440000c03f', 'd851443fc00000'],
    [Float64Array.of(1.5), 'd85648000000000000f83f', 'd852483ff8000000000000'],
    [new Float64Array(), 'd85640', 'd85240'],
  ])('%o in both byte orders', (array, little, big) => {
    expect(toHex(bigEndian.encode(array))).toBe(big);
    expect(toHex(codec.encode(array))).toBe(little);
    for (const hex of [little, big]) {
      const input = fromHex(hex);
      expect(codecWith({}, { bytes: 'view' }).decode(input)).toStrictEqual(array);
      expect(toHex(input)).toBe(hex);
    }
  });

  test('only the viewed elements are written, from any realm', () => {
    expect(toHex(codec.encode(Uint16Array.of(1, 2, 3).subarray(1, 2)))).toBe('d845420200');
    expect(toHex(codec.encode(runInNewContext('Uint16Array.of(2)')))).toBe('d845420200');
  });

  test('bytes stay bytes', () => {
    const values = [
      Uint8Array.of(1, 2),
      Buffer.from([1, 2]),
      Uint8Array.of(1, 2).buffer,
      runInNewContext('Uint8Array.of(1, 2)'),
    ];
    for (const value of values) expect(toHex(codec.encode(value))).toBe('420102');
    expect(codec.decode(fromHex('d840420102'))).toStrictEqual(Uint8Array.of(1, 2));
  });

  test('a Buffer as input is neither changed nor shared', () => {
    const input = Buffer.from('d8414400010002', 'hex');
    expect(codec.decode(input).buffer.byteLength).toBe(4);
    expect(toHex(input)).toBe('d8414400010002');
  });

  test('every half float is widened exactly', () => {
    const halves = Uint16Array.from({ length: 65536 }, (_, bits) => bits);
    const widened = codec.decode(encode(new Tagged(84, new Uint8Array(halves.buffer))));
    const differing = halves.filter(
      (bits) => !Object.is(widened[bits], codec.decode(Uint8Array.of(0xf9, bits >> 8, bits))),
    );
    expect([...differing]).toEqual([]);
    expect(codec.decode(fromHex('d850423e00'))).toStrictEqual(Float32Array.of(1.5));
  });

  test('128-bit floats stay tagged', () => {
    const value = new Tagged(
      87,
      Uint8Array.from({ length: 16 }, (_, index) => index),
    );
    expect(codec.decode(encode(value))).toStrictEqual(value);
  });
});

test.each([
  'd9010201',
  'd90102a0',
  'd9010380',
  'd84080',
  'd8454101',
  'd8524400000000',
  'd8534100',
  'd8504100',
])('%s has the wrong content', (hex) =>
  expect(thrown(() => codec.decode(fromHex(hex)))).toMatchObject({
    name: 'InvalidError',
    code: 'tag-content',
  }),
);
