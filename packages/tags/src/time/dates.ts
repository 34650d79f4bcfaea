import {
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
import { fitsDate, millisecondsOf, parseTime } from './milliseconds.js';
import {
  dayInMilliseconds,
  formatDateTime,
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
    decodeAs = 'date',
    precision,
  } = checkOptions('dates', options, {
    encodeAs: ['seconds', 'date-time', 'days', 'full-date'],
    decodeAs: ['date', 'timestamp'],
    precision: precisions,
  });
  // A day has no precision.
  if (encodeAs === 'days' || encodeAs === 'full-date')
    checkOptions('dates', { precision }, { precision: () => false });
  const readTime = (reader: Reader, tag: number | bigint) => {
    const value = !tag
      ? reader.text()
      : nextMajor(reader) === Major.Simple
        ? reader.float()
        : reader.integer();
    const time = parseTime(value) ?? failContent(reader, tag, 'not a valid time');
    return decodeAs === 'date' ? new Date(inRange(reader, millisecondsOf(time))) : new Timestamp(value);
  };
  const write = (date: Date, writer: Writer) => {
    const [tag, content] = spell(date, encodeAs, precision);
    if (!content && content !== 0)
      writer.fail(EncodeError, 'invalid-date', `tag ${tag} cannot hold this time`);
    writer.tagged(tag, content);
  };
  return {
    name: 'dates',
    settings: { encodeAs, decodeAs, precision },
    tags: [0, 1, 100, 1004].map((tag) => ({ tag, read: tag < 100 ? readTime : readDay })),
    types: builtinMappings(Date, write),
  };
}

function inRange(reader: Reader, milliseconds: number): number {
  if (fitsDate(milliseconds)) return milliseconds;
  reader.fail(
    UnacceptableItemError,
    'date-range',
    "a Date cannot hold this time (see decodeAs: 'timestamp')",
  );
}

function readDay(reader: Reader, tag: number | bigint): CalendarDate {
  const milliseconds =
    tag === 100 ? Number(reader.integer()) * dayInMilliseconds : parseFullDate(reader.text());
  if (Number.isNaN(milliseconds)) failContent(reader, tag, 'not a valid day');
  return new CalendarDate(inRange(reader, milliseconds) / dayInMilliseconds);
}

/** A tag and its content, which is `undefined` or NaN if the Date is invalid, or beyond the tag's years or unit. */
function spell(date: Date, form: DateOptions['encodeAs'], precision?: TimePrecision): [number, unknown] {
  const milliseconds = date.getTime();
  const seconds = Math.floor(milliseconds / 1000);
  if (form === 'days' || form === 'full-date' || date instanceof CalendarDate) {
    const days = milliseconds % dayInMilliseconds ? NaN : milliseconds / dayInMilliseconds;
    const text = form !== 'days' && formatDateTime(days * 86_400, 0)?.slice(0, 10);
    return text || form === 'full-date' ? [1004, text] : [100, days];
  }
  if (form === 'seconds') return [1, precision === 'seconds' ? seconds : milliseconds / 1000];
  return [0, formatDateTime(seconds, (milliseconds - seconds * 1000) * 1e6, precision)];
}
