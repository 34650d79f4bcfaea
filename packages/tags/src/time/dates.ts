import {
  ConfigError,
  checkOptions,
  EncodeError,
  type Extension,
  type Reader,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';
import { Major, nextMajor } from '@cborkit/core/kit';
import { builtinMappings } from '../classes.js';
import { failContent } from '../content.js';
import { CalendarDate } from './calendar-date.js';
import { fitsDate, millisecondsOf } from './milliseconds.js';
import {
  dayInMilliseconds,
  formatDateTime,
  formatFullDate,
  parseDateTime,
  parseFullDate,
  precisions,
  type TimePrecision,
} from './rfc3339.js';
import { Timestamp } from './timestamp.js';

export interface DateOptions {
  /** How a `Date` is written: as tag 1 (the default), 0, 100 or 1004. The last two take only whole UTC days. */
  encodeAs?: 'seconds' | 'date-time' | 'days' | 'full-date';
  /** Tags 0 and 1 decode as a `Date`, to the millisecond (the default), or as a `Timestamp`, exactly. */
  decodeAs?: 'date' | 'timestamp';
  /**
   * `seconds` cuts the fraction off a `Date`. The finer units give the text of tag 0 exactly 3, 6 or 9 digits
   * after the point. Default: as many digits as the `Date` needs. A `Timestamp` always keeps its own.
   */
  precision?: TimePrecision;
}

/**
 * Tags 0 and 1, points in time, and tags 100 and 1004, calendar days.
 * @param options Which tag a `Date` gets, how precisely it is written, and what a time decodes as.
 * @example
 * const codec = createCodec({ extensions: [dates({ encodeAs: 'date-time', precision: 'seconds' })] });
 * codec.encode(new Date(1464)); // 0("1970-01-01T00:00:01Z")
 */
export function dates(options: DateOptions = {}): Extension {
  const {
    encodeAs = 'seconds',
    decodeAs,
    precision,
  } = checkOptions('dates', options, {
    encodeAs: ['seconds', 'date-time', 'days', 'full-date'],
    decodeAs: ['date', 'timestamp'],
    precision: precisions,
  });
  if (precision && (encodeAs === 'days' || encodeAs === 'full-date'))
    throw new ConfigError('dates: a day has no precision', { code: 'invalid-option' });
  const isExact = decodeAs === 'timestamp';
  const write = (date: Date, writer: Writer) => writeDate(date, writer, encodeAs, precision);
  return {
    name: 'dates',
    settings: { encodeAs, isExact, precision },
    tags: [
      { tag: 0, read: (reader) => readDateTime(reader, isExact) },
      { tag: 1, read: (reader) => readSeconds(reader, isExact) },
      { tag: 100, read: readDays },
      { tag: 1004, read: readFullDate },
    ],
    types: builtinMappings(Date, write),
  };
}

function readDateTime(reader: Reader, isExact: boolean): Date | Timestamp {
  const text = reader.text();
  const time = parseDateTime(text) ?? failContent(reader, 0, 'not an RFC 3339 date-time');
  return isExact ? new Timestamp(text) : dateAt(reader, millisecondsOf(time));
}

function readSeconds(reader: Reader, isExact: boolean): Date | Timestamp {
  const seconds = nextMajor(reader) === Major.Simple ? reader.float() : reader.integer();
  if (!Number.isFinite(Number(seconds))) failContent(reader, 1, `${seconds} is not a time`);
  return isExact ? new Timestamp(seconds) : dateAt(reader, millisecondsOf(seconds));
}

function dateAt(reader: Reader, milliseconds: number): Date {
  if (fitsDate(milliseconds)) return new Date(milliseconds);
  const message = "a Date cannot hold this time (use dates({ decodeAs: 'timestamp' }))";
  reader.fail(UnacceptableItemError, 'date-range', message);
}

function readDays(reader: Reader): CalendarDate {
  const days = Number(reader.integer());
  if (fitsDate(days * dayInMilliseconds)) return new CalendarDate(days);
  reader.fail(UnacceptableItemError, 'date-range', 'a Date cannot hold this day');
}

function readFullDate(reader: Reader): CalendarDate {
  const milliseconds = parseFullDate(reader.text());
  if (Number.isNaN(milliseconds)) failContent(reader, 1004, 'not an RFC 3339 full-date');
  return new CalendarDate(milliseconds / dayInMilliseconds);
}

function writeDate(
  date: Date,
  writer: Writer,
  form: DateOptions['encodeAs'],
  precision?: TimePrecision,
): void {
  const milliseconds = date.getTime();
  const seconds = Math.floor(milliseconds / 1000);
  if (Number.isNaN(milliseconds)) writer.fail(EncodeError, 'invalid-date', 'the Date is invalid');
  if (form === 'days' || form === 'full-date' || date instanceof CalendarDate) {
    if (milliseconds % dayInMilliseconds) {
      writer.fail(EncodeError, 'invalid-date', 'a Date written as a day must be at midnight UTC');
    }
    const text = form === 'days' ? undefined : formatFullDate(milliseconds);
    if (text || form === 'full-date') writer.tagged(1004, text ?? failYear(writer));
    else writer.tagged(100, milliseconds / dayInMilliseconds);
  } else if (form === 'seconds') {
    writer.tagged(1, precision === 'seconds' ? seconds : milliseconds / 1000);
  } else {
    writer.tagged(
      0,
      formatDateTime(seconds, (milliseconds - seconds * 1000) * 1e6, precision) ?? failYear(writer),
    );
  }
}

function failYear(writer: Writer): never {
  writer.fail(EncodeError, 'invalid-date', 'RFC 3339 has only the years 0 to 9999');
}
