import type { DateTime } from './rfc3339.js';

/** Whether a `Date` can hold so many milliseconds since 1970. */
export const fitsDate = (milliseconds: number): boolean => Math.abs(milliseconds) <= 8.64e15;

/** The time value of a `Date` for a parsed text or for seconds since 1970; NaN for a leap second. */
export function millisecondsOf(time: DateTime | number | bigint): number {
  if (typeof time === 'object') {
    if (time.isLeapSecond) return Number.NaN;
    return time.seconds * 1000 + Number(time.fraction.slice(0, 3).padEnd(3, '0'));
  }
  // A float seldom holds a millisecond exactly, so it is rounded; by parts, to stay exact in far years.
  const whole = Math.floor(Number(time));
  return whole * 1000 + Math.round((Number(time) - whole) * 1000);
}
