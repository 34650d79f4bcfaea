import { createCodec, decode, encode, Tagged } from '@cborkit/core';
import { anyKey, keepRaw, Raw, rawAt } from '@cborkit/raw';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { describeData } from '#test/data';

const raw = (hex) => new Raw(fromHex(hex));

describe('Raw', () => {
  test('is written byte for byte, as a value and as a key', () => {
    expect(toHex(encode([raw('9f1801ff'), new Map([[raw('1800'), 1]])]))).toBe('829f1801ffa1180001');
  });

  test('is checked when made', () => {
    const codes = ['', '8201', '0000', 'ff'].map((hex) => thrown(() => raw(hex)).code);
    expect(codes).toEqual(['truncated', 'truncated', 'trailing-bytes', 'bad-head']);
  });

  test('copies its input, a Buffer too', () => {
    const input = Buffer.from([1]);
    const item = new Raw(input);
    input[0] = 0xff;
    expect(item.bytes).toEqual(fromHex('01'));
  });
});

describe('rawAt', () => {
  test.each([
    ['829f1801ff02', [0], '9f1801ff'],
    ['829f1801ff02', [0, 0n], '1801'],
    ['829f1801ff02', [0, 1], undefined],
    ['829f1801ff02', [1, 0], undefined],
    ['820102', ['0'], undefined],
    ['820102', [-1], undefined],
    ['c101', [], 'c101'],
    ['d9d9f7a16161c1820102', ['a', 1], '02'],
    ['bf7f61616162ff01ff', ['ab'], '01'],
    ['a2613100180102', [1], '02'],
    ['a2416100616101', ['a'], '01'],
    ['a2616100416101', [fromHex('61')], '01'],
    ['a3800020011bffffffffffffffff02', [2n ** 64n - 1n], '02'],
    ['a12001', [-1n], '01'],
    ['a3f400f501f602', [true], '01'],
    ['a3f400f501f602', [null], '02'],
    ['a2f93c00000101', [1], '01'],
    ['a1f93e0001', [1.5], '01'],
    ['a261ff00616101', ['a'], '01'],
    ['a162c3a901', ['é'], '01'],
    ['8201ff', [0], '01'],
  ])('case %#: in %s', (hex, path, expected) => {
    const found = rawAt(fromHex(hex), path);
    expect(found && toHex(found)).toBe(expected);
  });

  test('a fault on the way is an error, not an absence', () => {
    expect(thrown(() => rawAt(fromHex('83011c02'), [2]))).toMatchObject({ code: 'bad-head', offset: 2 });
    expect(thrown(() => rawAt(fromHex('8201'), [1])).name).toBe('TruncatedError');
    expect(thrown(() => rawAt(fromHex('80'), 'a.b')).code).toBe('invalid-path');
  });

  test('of repeated keys it finds the one that the codec keeps', () => {
    const bytes = fromHex('a2000100 02');
    expect(toHex(rawAt(bytes, [0]))).toBe('01');
    expect(toHex(rawAt(bytes, [0], createCodec({ duplicateKeys: 'last' })))).toBe('02');
  });

  test('finds every part of any value', () => {
    const visit = (bytes, value, path) => {
      expect(rawAt(bytes, path)).toEqual(encode(value));
      if (typeof value !== 'object' || !value) return;
      for (const [key, part] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
        visit(bytes, part, [...path, key]);
      }
    };
    fc.assert(
      fc.property(fc.jsonValue({ stringUnit: 'grapheme' }), (value) => visit(encode(value), value, [])),
      { seed: 8949, numRuns: 300 },
    );
  });
});

describe('keepRaw', () => {
  test('keeps chosen items, so that the whole is written back as it was', () => {
    const bytes = fromHex('a2 6161 82 1801 9fff 6162 d863 a1 01 1802');
    const value = keepRaw({ raw: [['a', anyKey]], withValue: [['b', 1]] }).decode(bytes);
    expect(value.a).toEqual([raw('1801'), raw('9fff')]);
    expect(value.b).toBeInstanceOf(Tagged);
    expect(value.b.value.get(1)).toBeInstanceOf(Raw);
    expect(value.b.value.get(1)).toMatchObject({ value: 2, bytes: fromHex('1802') });
    expect(encode(value)).toEqual(bytes);
  });

  test('paths nest inside an item that has its value', () => {
    const { value, bytes } = keepRaw({ raw: [[0]], withValue: [[]] }).decode(fromHex('811801'));
    expect([value, toHex(bytes)]).toEqual([[raw('1801')], '811801']);
  });

  test('decodes and fails elsewhere as its codec does', () => {
    const decoder = keepRaw({ raw: [[anyKey, anyKey, 'none']] });
    for (const hex of ['a1695f5f70726f746f5f5f07', '81a10102', '81c101', '9fa0ff']) {
      expect(decoder.decode(fromHex(hex))).toEqual(decode(fromHex(hex)));
    }
    for (const hex of ['81a2616100616100', '81a1616161ff', '8201']) {
      expect({ ...thrown(() => decoder.decode(fromHex(hex))) }).toEqual({
        ...thrown(() => decode(fromHex(hex))),
      });
    }
  });

  test('follows the bytes option', () => {
    const input = fromHex('8101');
    const bufferWith = (bytes) =>
      keepRaw({ raw: [[0]] }, createCodec({ bytes })).decode(input)[0].bytes.buffer;
    expect(bufferWith('view')).toBe(input.buffer);
    expect(bufferWith('copy')).not.toBe(input.buffer);
  });

  test('refuses a path into what an extension reads, and bad options', () => {
    const codec = createCodec({
      extensions: [{ name: 'set', tags: [{ tag: 258, read: (r) => new Set(r.value()) }] }],
    });
    expect(thrown(() => keepRaw({ raw: [[0]] }, codec).decode(fromHex('d901028101'))).code).toBe(
      'opaque-tag',
    );
    expect(thrown(() => keepRaw({ raw: ['a'] })).name).toBe('ConfigError');
  });
});

describeData('cardano', 'Cardano blocks', (data) => {
  test('come back byte for byte through their raw parts', () => {
    const decoder = keepRaw({ raw: [[1]] });
    const names = data.list('.block');
    expect(names).not.toEqual([]);
    for (const name of names) {
      const bytes = fromHex(data.text(name));
      const block = decoder.decode(bytes);
      expect(toHex(block[1].bytes), name).toBe(toHex(rawAt(bytes, [1])));
      expect(toHex(encode(block)), name).toBe(toHex(bytes));
    }
  });
});
