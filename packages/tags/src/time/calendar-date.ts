import { brand } from '@cborkit/core';
import { failValue } from '../content.js';
import { fitsDate } from './milliseconds.js';
import { dayInMilliseconds, parseFullDate } from './rfc3339.js';

/** A day with no time or zone (RFC 8943): a `Date` at its start in UTC, which is written as a day again. */
export class CalendarDate extends Date {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ brand(this, 'CalendarDate');

  /** From `YYYY-MM-DD`, or from days since 1970-01-01. */
  constructor(day: string | number) {
    const milliseconds = Number.isInteger(day) ? Number(day) * dayInMilliseconds : parseFullDate(`${day}`);
    super(fitsDate(milliseconds) ? milliseconds : failValue('not a valid day'));
  }

  /** The day as `YYYY-MM-DD`, which no local time zone can shift. */
  override toString(): string {
    return this.toISOString().split('T')[0];
  }

  override toJSON(): string {
    return this.toString();
  }
}
