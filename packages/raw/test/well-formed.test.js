import { createCodec, decode, encode, Reader } from '@cborkit/core';
import { checkWellFormed, isWellFormed, Scanner, skipItem, Tokenizer } from '@cborkit/raw';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';
import { describeData } from '#test/data';
import { rfcVectors } from '#test/rfc-vectors';
import { outcome, steeringBytes } from './inputs.js';

const lenient = createCodec({ invalidText: 'replace', duplicateKeys: 'last' });
const checked = (bytes, codec) => outcome(() => checkWellFormed(bytes, codec));
const decoded = (bytes, codec) => outcome(() => void codec.decode(bytes));
const runs = { seed: 8949, numRuns: 10_000 };

test('the check agrees with the decoder', () => {
  fc.assert(
    fc.property(steeringBytes, (bytes) => {
      expect(checked(bytes)).toEqual(decoded(bytes, lenient));
    }),
    runs,
  );
});

test('the table of steps agrees with reading every head', () => {
  // A limit below 24 turns the table off, and no map in these inputs reaches this one.
  const plain = createCodec({ maxMapSize: 23 });
  for (let initial = 0; initial < 256; initial++) {
    for (let length = 0; length < 47; length++) {
      const bytes = Uint8Array.of(initial, ...Array(length).fill(0));
      expect(checked(bytes)).toEqual(checked(bytes, plain));
    }
  }
});

test('the tokenizer finds the same faults', () => {
  const drain = (bytes) => {
    const tokens = new Tokenizer(bytes);
    do tokens.next();
    while (
      tokens.depth ||
      (tokens.type !== 'end' && (tokens.argument < 0 || (tokens.major > 3 && tokens.major < 7)))
    );
    return tokens.offset;
  };
  const skip = (bytes) =>
    new Reader(lenient.config, bytes).item((reader) => {
      skipItem(reader);
      return reader.offset;
    });
  fc.assert(
    fc.property(steeringBytes, (bytes) => {
      const expected = outcome(() => skip(bytes));
      // The tokenizer holds nothing, so it has no limit on sizes.
      fc.pre(bytes.length > 0 && expected.name !== 'LimitError');
      expect(outcome(() => drain(bytes))).toEqual(expected);
    }),
    runs,
  );
});

test('a scan fed byte by byte ends as a whole one does, and never claims too much', () => {
  const reader = new Reader(lenient.config);
  const scanFrom = (bytes, first, minimums = []) => {
    const scanner = new Scanner();
    for (let length = first; ; length++) {
      reader.reset(bytes.subarray(0, length));
      if (reader.item(() => scanner.scan(reader, 0, length === bytes.length))) return scanner.size;
      expect(scanner.minimum).toBeGreaterThan(length);
      minimums.push(scanner.minimum);
    }
  };
  fc.assert(
    fc.property(steeringBytes, (bytes) => {
      const minimums = [];
      const whole = outcome(() => scanFrom(bytes, bytes.length));
      expect(outcome(() => scanFrom(bytes, 0, minimums))).toEqual(whole);
      if (whole.value) expect(Math.max(...minimums)).toBeLessThanOrEqual(whole.value);
    }),
    runs,
  );
});

test.each([
  ['maxDepth', 2, '818100', '81818100'],
  ['maxDepth', 1, '80', '8180'],
  ['maxDepth', 1, 'c15f40ff', 'c1c100'],
  ['maxArrayLength', 1, '8100', '820000'],
  ['maxArrayLength', 1, '9f00ff', '9f0000ff'],
  ['maxMapSize', 1, 'a10000', 'a200000100'],
  ['maxMapSize', 1, 'bf0000ff', 'bf00000100ff'],
  ['maxStringSize', 1, '4100', '420000'],
  ['maxStringSize', 1, '5f4100ff', '5f41004100ff'],
  ['maxItems', 3, '81820000', '8200820000'],
  ['maxItems', 3, '819f0000ff', '9f00820000ff'],
])('%s of %i passes %s and refuses %s', (option, limit, good, bad) => {
  const codec = createCodec({ [option]: limit });
  expect(isWellFormed(fromHex(good), codec)).toBe(true);
  expect(checked(fromHex(bad), codec).code).toBe(thrown(() => codec.decode(fromHex(bad))).code);
});

test('a million levels are a LimitError, and need no stack when allowed', () => {
  for (const initial of [0x81, 0xc1]) {
    const bytes = new Uint8Array(1e6 + 1).fill(initial, 0, 1e6);
    expect(checked(bytes)).toEqual({ name: 'LimitError', code: 'max-depth', offset: 1024 });
    expect(isWellFormed(bytes, createCodec({ maxDepth: Infinity }))).toBe(true);
  }
});

test('form is checked, validity is not', () => {
  expect(['61ff', 'a200000000'].map((hex) => isWellFormed(fromHex(hex)))).toEqual([true, true]);
  expect(['', '0000', 'ff', '8201'].some((hex) => isWellFormed(fromHex(hex)))).toBe(false);
  expect(thrown(() => isWellFormed('00')).code).toBe('not-bytes');
});

test('skipping runs no hook', () => {
  const checkHead = () => expect.unreachable();
  const { config } = createCodec({ extensions: [{ name: 'none', read: { checkHead } }] });
  const bytes = encode([Array(30).fill(1000), 'x'.repeat(600)]);
  const reader = new Reader(config, bytes);
  reader.item(skipItem);
  expect(reader.offset).toBe(bytes.length);
  reader.reset(fromHex('82001c'));
  expect(outcome(() => reader.item(skipItem))).toEqual(outcome(() => decode(fromHex('82001c'))));
});

describeData('rfc8949', 'RFC 8949 vectors', (data) => {
  test('are well-formed exactly when a lenient decoder reads them', () => {
    const vectors = rfcVectors(data);
    expect(vectors.length).toBeGreaterThan(100);
    for (const { encoded, title } of vectors)
      expect(checked(encoded), title).toEqual(decoded(encoded, lenient));
  });
});
