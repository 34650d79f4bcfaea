import { runInNewContext } from 'node:vm';
import { createCodec, defineTag, encode, Tagged } from '@cborkit/core';
import { CalendarDate, dates, Timestamp } from '@cborkit/tags';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecWith = (options) => createCodec({ extensions: dates(options) });
const codec = codecWith();
const exact = codecWith({ decodeAs: 'timestamp' });
const tagged = (tag, content) => encode(new Tagged(tag, content));

describe('reading', () => {
  test('a fractional time is rounded to its millisecond', () => {
    expect(codec.decode(fromHex('c1fb41e020c62edd26e9')).toISOString()).toBe('2038-08-06T00:19:02.911Z');
  });

  test.each([
    [0, '2013-03-21T20:04:00Z', '2013-03-21T20:04:00.000Z'],
    [0, '1996-12-19T16:39:57-08:00', '1996-12-20T00:39:57.000Z'],
    [0, '1937-01-01T12:00:27.87+00:20', '1937-01-01T11:40:27.870Z'],
    [0, '0001-01-01T00:00:00.999999999999-00:00', '0001-01-01T00:00:00.999Z'],
    [0, '2000-02-29T00:00:00Z', '2000-02-29T00:00:00.000Z'],
    [1, -1.5, '1969-12-31T23:59:58.500Z'],
    [1, 8.64e12, '+275760-09-13T00:00:00.000Z'],
    [100, -10676, '1940-10-09T00:00:00.000Z'],
    [1004, '1980-12-08', '1980-12-08T00:00:00.000Z'],
  ])('%i(%j) is %s', (tag, content, iso) => {
    expect(codec.decode(tagged(tag, content)).toISOString()).toBe(iso);
  });

  test.each([
    ...[
      '2013-03-21',
      '2013-03-21T20:04:00',
      '2013-03-21t20:04:00Z',
      '2013-03-21T20:04:00z',
      '2013-03-21 20:04:00Z',
      '2013-03-21T20:04Z',
      '2013-03-21T24:00:00Z',
      '2013-03-21T20:04:00.Z',
      '2013-03-21T20:04:00+0100',
      '2013-03-21T20:04:00+24:00',
      '2013-03-21T20:04:00Z\n',
      '2013-03-21T23:59:60Z',
      '2016-12-31T23:59:60+01:00',
      '2013-02-30T00:00:00Z',
      '1900-02-29T00:00:00Z',
      '2013-13-01T00:00:00Z',
      '2013-01-00T00:00:00Z',
      0,
    ].map((content) => [0, content]),
    ...['1', null, Number.NaN, Infinity, new Tagged(2, Uint8Array.of(1))].map((content) => [1, content]),
    ...[1.5, '1'].map((content) => [100, content]),
    ...['2023-02-29', '2023-1-01', '2023-01-01T00:00:00Z', 1].map((content) => [1004, content]),
  ])('%i(%j) is invalid', (tag, content) => {
    for (const { decode } of [codec, exact]) {
      expect(thrown(() => decode(tagged(tag, content)))).toMatchObject({
        name: 'InvalidError',
        code: 'tag-content',
      });
    }
  });

  test.each([
    [0, '2016-12-31T23:59:60Z'],
    [0, '1990-12-31T15:59:60-08:00'],
    [1, 8.64e12 + 1],
    [1, -(2n ** 64n)],
    [1, 1e300],
  ])('%i(%s) is refused as a Date, and kept as a Timestamp', (tag, content) => {
    const bytes = tagged(tag, content);
    expect(thrown(() => codec.decode(bytes))).toMatchObject({
      name: 'UnacceptableItemError',
      code: 'date-range',
    });
    expect(exact.encode(exact.decode(bytes))).toEqual(bytes);
    expect(thrown(() => exact.decode(bytes).toDate()).code).toBe('date-range');
  });

  test('a day beyond the range of Date is refused', () => {
    expect(thrown(() => codec.decode(tagged(100, 1e8 + 1))).code).toBe('date-range');
  });
});

describe('writing', () => {
  test.each([
    ['seconds', '2013-03-21T20:04:00Z', 1, 1363896240],
    ['seconds', '2013-03-21T20:04:00.5Z', 1, 1363896240.5],
    ['date-time', '1969-12-31T23:59:50.120Z', 0, '1969-12-31T23:59:50.12Z'],
    ['date-time', '2013-03-21T20:04:00Z', 0, '2013-03-21T20:04:00Z'],
    ['days', '1940-10-09', 100, -10676],
    ['full-date', '1940-10-09', 1004, '1940-10-09'],
  ])('as %s, %s', (encodeAs, text, tag, content) => {
    expect(codecWith({ encodeAs }).encode(new Date(text))).toEqual(tagged(tag, content));
  });

  test.each([
    ['seconds', Number.NaN],
    ['date-time', '+010000-01-01T00:00:00Z'],
    ['full-date', '-000001-01-01T00:00:00Z'],
    ['days', 1],
    ['full-date', -1],
  ])('as %s, %s is refused', (encodeAs, time) => {
    const error = thrown(() => codecWith({ encodeAs }).encode({ at: new Date(time) }));
    expect(error).toMatchObject({ name: 'EncodeError', code: 'invalid-date', path: ['at'] });
  });

  test.each([
    ['seconds', {}],
    ['date-time', { min: new Date('0000-01-01'), max: new Date('9999-12-31T23:59:59.999Z') }],
  ])('every Date comes back from %s', (encodeAs, range) => {
    const { encode: write, decode } = codecWith({ encodeAs });
    fc.assert(
      fc.property(fc.date({ ...range, noInvalidDate: true }), (date) => +decode(write(date)) === +date),
      { seed: 1, numRuns: 5000 },
    );
  });

  test("another realm's Date is a date, and a subclass can have a tag of its own", () => {
    expect(toHex(codec.encode(runInNewContext('new Date(1000)')))).toBe('c101');
    class Deadline extends Date {}
    const own = codec.extend({ extensions: defineTag({ tag: 9, class: Deadline, encode: Number }) });
    expect(toHex(own.encode([new Deadline(1), new Date(1000)]))).toBe('82c901c101');
  });
});

test('a calendar date stays a day', () => {
  const day = codec.decode(tagged(100, 3994));
  expect(JSON.stringify(day)).toBe('"1980-12-08"');
  expect(codec.encode(day)).toEqual(tagged(1004, '1980-12-08'));
  expect(codecWith({ encodeAs: 'days' }).encode(new CalendarDate('1980-12-08'))).toEqual(tagged(100, 3994));
  expect(codec.encode(new CalendarDate(1e7))).toEqual(tagged(100, 1e7));
  expect(thrown(() => new CalendarDate('1980-02-30')).code).toBe('invalid-value');
});

test('a Timestamp keeps nanoseconds and the offset', () => {
  const bytes = tagged(0, '2024-05-01T12:00:00.123456789+02:00');
  const time = exact.decode(bytes);
  expect(time.epochNanoseconds).toBe(1714557600123456789n);
  expect(time.toDate()).toEqual(new Date('2024-05-01T10:00:00.123Z'));
  expect(encode(time)).toEqual(bytes);
  expect(new Timestamp(-1.25).epochNanoseconds).toBe(-1250000000n);
  expect(`${Timestamp.fromEpochNanoseconds(-1n)}`).toBe('1969-12-31T23:59:59.999999999Z');
  for (const value of ['yesterday', Number.NaN, 2n ** 64n, new Date(0)]) {
    expect(thrown(() => new Timestamp(value)).code).toBe('invalid-value');
  }
});
