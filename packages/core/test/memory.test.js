import {
  createCodec,
  decode,
  decoderFor,
  encode,
  readEmbedded,
  Tagged,
  untrustedLimits,
} from '@cborkit/core';
import { Cost, lookAhead, memoryLeft, refund } from '@cborkit/core/kit';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const overBudget = { name: 'LimitError', code: 'max-memory' };

describe('maxMemory', () => {
  const codec = createCodec({ maxMemory: 100_000 });

  // Each would pass if only its places in the array were counted.
  test.each([
    ['byte strings', () => new Uint8Array()],
    ['strings', () => 'abcdefgh'],
    ['arrays', () => []],
    ['objects', () => ({})],
    ['Maps', () => new Map([[1, 1]])],
    ['tags', () => new Tagged(9, 1)],
  ])('counts %s', (_, make) => {
    expect(codec.decode(encode(many(3000, () => 0)))).toHaveLength(3000);
    expect(codec.decode(encode(many(100, make)))).toHaveLength(100);
    expect(thrown(() => codec.decode(encode(many(3000, make))))).toMatchObject(overBudget);
  });

  test('counts the content of a copy, and not that of a view', () => {
    const bytes = encode(new Uint8Array(200_000));
    expect(thrown(() => codec.decode(bytes))).toMatchObject(overBudget);
    expect(codec.extend({ bytes: 'view' }).decode(bytes)).toHaveLength(200_000);
  });

  test('starts afresh for each item, also after a failure', () => {
    const fits = encode(new Uint8Array(90_000));
    expect(
      thrown(() => codec.decode(fromHex(`82${Buffer.from(fits).toString('hex').repeat(2)}`))),
    ).toMatchObject({ ...overBudget, path: [1] });
    expect([codec.decode(fits).length, codec.decode(fits).length]).toEqual([90_000, 90_000]);
  });

  test('is passed by what an extension charges, to the byte', () => {
    const charging = decoderFor(codec.config, (reader) => reader.charge(reader.integer()));
    expect(charging.decode(encode(100_000))).toBeUndefined();
    expect(thrown(() => charging.decode(encode(100_001)))).toMatchObject(overBudget);
  });

  test('is shared with embedded items', () => {
    const tags = [{ tag: 24, read: (reader) => readEmbedded(reader, () => reader.value()) }];
    const embedding = codec.extend({ extensions: [{ name: 'embedded', tags }] });
    const item = new Tagged(24, encode(new Uint8Array(60_000)));
    expect(embedding.decode(encode([item]))[0]).toHaveLength(60_000);
    expect(thrown(() => embedding.decode(encode([item, item])))).toMatchObject(overBudget);
  });

  test('is given back by a rewind and by a refund', () => {
    const left = decoderFor(codec.config, (reader) => {
      lookAhead(reader, () => reader.bytes());
      const rewound = memoryLeft(reader);
      reader.bytes();
      const charged = memoryLeft(reader);
      refund(reader, 0);
      return [rewound, charged, memoryLeft(reader)];
    });
    expect(left.decode(fromHex('4107'))).toEqual([100_000, 100_000 - Cost.Bytes - 1, 100_000]);
  });

  test('by default admits a large document, and has a finite budget', () => {
    expect(decode(encode(many(200_000, (id) => ({ id, name: 'a' }))))).toHaveLength(200_000);
    const greedy = decoderFor(createCodec().config, (reader) => reader.charge(2 ** 50));
    expect(thrown(() => greedy.decode(fromHex('00')))).toMatchObject(overBudget);
  });

  test.each([-1, Number.NaN, '1e6', null])('cannot be %o', (maxMemory) => {
    expect(thrown(() => createCodec({ maxMemory })).code).toBe('invalid-option');
  });
});

describe('untrustedLimits', () => {
  const codec = createCodec({ ...untrustedLimits });

  test('sets every limit, and cannot be changed', () => {
    expect(Object.keys(untrustedLimits).sort()).toEqual(
      Object.keys(codec.config)
        .filter((name) => name.startsWith('max'))
        .sort(),
    );
    expect(Object.isFrozen(untrustedLimits)).toBe(true);
  });

  test('admits an ordinary message of a megabyte', () => {
    const value = many(10_000, (id) => ({ id, note: 'x'.repeat(90), at: 1.5 }));
    const bytes = encode(value);
    expect(bytes.length).toBeGreaterThan(1e6);
    expect(codec.decode(bytes)).toEqual(value);
  });

  test.each([
    ['max-depth', () => fromHex(`${'81'.repeat(65)}00`)],
    ['max-array-length', () => encode(many(100_001, () => 0))],
    ['max-map-size', () => encode(new Map(many(10_001, (key) => [key, 0])))],
    ['max-string-size', () => encode(new Uint8Array(2_000_001))],
    ['max-items', () => encode(many(3, () => many(70_000, () => 0)))],
    ['max-memory', () => encode(many(90_000, () => new Uint8Array()))],
  ])('refuses with %s what the defaults admit', (code, make) => {
    const bytes = make();
    expect(thrown(() => codec.decode(bytes))).toMatchObject({ name: 'LimitError', code });
    expect(decode(bytes)).toBeTypeOf('object');
  });
});

test('the keys that a codec has seen do not decide whether a message fits', () => {
  const codec = createCodec({ ...untrustedLimits });
  for (let index = 0; index < 40; index++) codec.decode(codec.encode({ id: 1, [`k${index}`]: 1 }));
  const rows = Array.from({ length: 25_000 }, (_, id) => ({ id, a: 1, b: 2 }));
  expect(codec.decode(codec.encode(rows))).toEqual(rows);
});
