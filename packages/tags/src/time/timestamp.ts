import { checkOptions, TypeMismatchError, type Writer } from '@cborkit/core';
import { selfWriting } from '../classes.js';
import { failValue } from '../content.js';
import { fitsDate, millisecondsOf, parseTime } from './milliseconds.js';
import { formatDateTime, precisions, type TimePrecision } from './rfc3339.js';

const billion = 1_000_000_000n;

/** A point in time just as it is written, with all its digits and its offset from UTC. */
export class Timestamp {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ selfWriting<Timestamp>(this, 'Timestamp', write);

  constructor(
    /** RFC 3339 text, written as tag 0, or seconds since 1970, written as tag 1. */
    readonly value: string | number | bigint,
  ) {
    parsed(this);
  }

  /** The time as text in UTC, the one form that holds nanoseconds exactly. */
  static fromEpochNanoseconds(nanoseconds: bigint): Timestamp;
  /** The time as text in UTC, with exactly the digits of `precision`. Finer ones are cut. */
  static fromEpochNanoseconds(nanoseconds: bigint, precision: TimePrecision | undefined): Timestamp;
  static fromEpochNanoseconds(nanoseconds: bigint, precision?: TimePrecision): Timestamp {
    checkOptions('Timestamp', { precision }, { precision: precisions });
    const fraction = ((nanoseconds % billion) + billion) % billion;
    const text = formatDateTime(Number((nanoseconds - fraction) / billion), Number(fraction), precision);
    return new Timestamp(text ?? failValue('RFC 3339 cannot hold this time'));
  }

  /** Nanoseconds since 1970. Finer digits are cut, and a leap second counts as the second after it. */
  get epochNanoseconds(): bigint {
    const time = parsed(this);
    if (typeof time === 'bigint') return time * billion;
    if (typeof time === 'number')
      return BigInt(Math.trunc(time)) * billion + BigInt(Math.trunc((time % 1) * 1e9));
    const [seconds, fraction] = time;
    return BigInt(seconds) * billion + BigInt(fraction.slice(0, 9).padEnd(9, '0'));
  }

  /** The time to the millisecond. Throws for a leap second, or a time beyond the range of `Date`. */
  toDate(): Date {
    const milliseconds = millisecondsOf(parsed(this));
    if (fitsDate(milliseconds)) return new Date(milliseconds);
    throw new TypeMismatchError('a Date cannot hold this time', { code: 'date-range' });
  }

  toString(): string {
    return `${this.value}`;
  }

  toJSON(): string | number {
    return typeof this.value === 'number' ? this.value : this.toString();
  }
}

const parsed = ({ value }: Timestamp) => parseTime(value) ?? failValue('not a valid time');

function write(time: Timestamp, writer: Writer): void {
  // A codec that reads times as `Date`s would refuse this one.
  if (!fitsDate(millisecondsOf(parsed(time)))) writer.verify();
  writer.tagged(typeof time.value === 'string' ? 0 : 1, time.value);
}
