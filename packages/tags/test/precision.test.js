import { createCodec, encode, Tagged } from '@cborkit/core';
import { Decimal, dates, decimalsAsNumbers, Timestamp } from '@cborkit/tags';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

test.each([
  ['date-time', 'seconds', 1464, 0, '1970-01-01T00:00:01Z'],
  ['date-time', 'seconds', -1, 0, '1969-12-31T23:59:59Z'],
  ['date-time', 'milliseconds', 1000, 0, '1970-01-01T00:00:01.000Z'],
  ['date-time', 'microseconds', 1460, 0, '1970-01-01T00:00:01.460000Z'],
  ['date-time', 'nanoseconds', 1464, 0, '1970-01-01T00:00:01.464000000Z'],
  ['seconds', 'seconds', 1999, 1, 1],
  ['seconds', 'seconds', -1, 1, -1],
  ['seconds', 'microseconds', 1500, 1, 1.5],
])('as %s in %s, %i ms is %i(%j)', (encodeAs, precision, time, tag, content) => {
  const codec = createCodec({ extensions: dates({ encodeAs, precision }) });
  expect(codec.encode(new Date(time))).toEqual(encode(new Tagged(tag, content)));
});

test('a Timestamp keeps its own digits', () => {
  const time = Timestamp.fromEpochNanoseconds(1_200_000_999n, 'microseconds');
  const codec = createCodec({ extensions: dates({ precision: 'seconds' }) });
  expect(codec.encode(time)).toEqual(encode(new Tagged(0, '1970-01-01T00:00:01.200000Z')));
  expect(thrown(() => Timestamp.fromEpochNanoseconds(0n, 'days')).code).toBe('invalid-option');
});

test.each([{ precision: 3 }, { precision: 'seconds', encodeAs: 'days' }])(
  '%j is a ConfigError',
  (options) => {
    expect(thrown(() => dates(options)).name).toBe('ConfigError');
  },
);

const numbers = createCodec({ extensions: decimalsAsNumbers() });

test('decimals decode as numbers on request', () => {
  expect(numbers.decode(fromHex('83 c4822018e7 c48219ffff00 c48233c249056bc75e2d63100000'))).toEqual([
    23.1, 0, 1,
  ]);
});

test.each([new Decimal(1, 309), new Decimal(-1, -400), new Decimal(10n ** 400n, -400)])(
  'a decimal out of range does not become a number (%#)',
  (value) => expect(thrown(() => numbers.decode(encode(value))).code).toBe('number-range'),
);
