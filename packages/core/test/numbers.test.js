import { createCodec, decode, encode } from '@cborkit/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const edges = [
  23,
  24,
  255,
  256,
  65504,
  65535,
  65536,
  2 ** 31,
  2 ** 32,
  2 ** 53,
  2 ** -24,
  2 ** -25,
  2 ** -149,
];
const number = fc.oneof(
  fc.constantFrom(
    0,
    -0,
    NaN,
    Infinity,
    ...edges.flatMap((edge) => [edge, -edge, edge - 1, -edge - 1, edge + 0.5]),
  ),
  fc.integer(),
  fc.integer({ min: -4096, max: 4096 }).map((whole) => whole / 8),
  fc.float(),
  fc.double(),
);
const run = fc.array(
  fc.oneof({ arbitrary: number, weight: 200 }, { arbitrary: fc.constant('x'), weight: 1 }),
  {
    maxLength: 600,
    size: 'max',
  },
);

test('a run of numbers is written as each is on its own', () => {
  const agrees = (values) => {
    const head = encode(values.length);
    head[0] |= 0x80;
    expect(toHex(encode(values))).toBe(toHex(Buffer.concat([head, ...values.map((value) => encode(value))])));
  };
  fc.assert(fc.property(run, agrees), { seed: 4, numRuns: 300 });
});

test('a run of numbers is read as it was written', () => {
  fc.assert(
    fc.property(run, (values) => void expect(decode(encode([0.5, ...values]))).toEqual([0.5, ...values])),
    { seed: 5, numRuns: 300 },
  );
});

test('a run of numbers outgrows the buffer', () => {
  const values = Array.from({ length: 20_000 }, (_, n) => n + 0.1);
  expect(decode(createCodec().encode(values))).toEqual(values);
});

test('a run that is cut short is located as a single float is', () => {
  const bytes = encode(Array.from({ length: 100 }, (_, n) => (n % 2 ? n + 0.1 : Math.fround(n + 0.1))));
  const boxing = createCodec({ floats: 'boxed' });
  for (let length = 0; length < bytes.length; length++) {
    const { code, offset, path } = thrown(() => boxing.decode(bytes.subarray(0, length)));
    expect(thrown(() => decode(bytes.subarray(0, length)))).toMatchObject({ code, offset, path });
  }
});

test('hooks see every float of a run', () => {
  const refuse = (value) => {
    if (value === 0.1) throw new Error('refused');
  };
  const checking = createCodec({
    extensions: { name: 'checking', read: { checkFloat: refuse }, write: { checkFloat: refuse } },
  });
  expect(thrown(() => checking.encode([1, 0.2, 0.1])).path).toEqual([2]);
  expect(thrown(() => checking.decode(encode([0.2, 1, 0.1, 0.3]))).path).toEqual([2]);

  const float = (value, writer) => writer.plainFloat(value, 64);
  const widening = createCodec({ extensions: { name: 'widening', write: { float } } });
  expect(widening.encode([1, 0.5, 2])).toEqual(fromHex('8301fb3fe000000000000002'));
});
