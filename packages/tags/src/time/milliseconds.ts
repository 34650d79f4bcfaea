import { fitsHead } from '../bignums.js';
import { type DateTime, parseDateTime } from './rfc3339.js';

/** A parsed text, or seconds since 1970. */
export type Time = DateTime | number | bigint;

/** The content of tag 0 or 1 as a time, or `undefined` if it is none. */
export function parseTime(value: string | number | bigint): Time | undefined {
  if (typeof value === 'string') return parseDateTime(value);
  return (typeof value === 'bigint' ? fitsHead(value) : Number.isFinite(value)) ? value : undefined;
}

/** Whether a `Date` can hold so many milliseconds since 1970. */
export const fitsDate = (milliseconds: number): boolean => Math.abs(milliseconds) <= 8.64e15;

/** The time value of a `Date` for a time; NaN for a leap second. */
export function millisecondsOf(time: Time): number {
  if (typeof time === 'object') {
    const [seconds, fraction, isLeapSecond] = time;
    return isLeapSecond ? NaN : seconds * 1000 + Number(fraction.slice(0, 3).padEnd(3, '0'));
  }
  // A float seldom holds a millisecond exactly, so it is rounded; by parts, to stay exact in far years.
  const whole = Math.floor(Number(time));
  return whole * 1000 + Math.round((Number(time) - whole) * 1000);
}
