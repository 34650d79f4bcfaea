export const dayInMilliseconds = 86_400_000;

/** A leap second counts as the second after it. The fraction is the digits after the point, as many as there are. */
export type DateTime = [seconds: number, fraction: string, isLeapSecond: boolean];

/** The start of a `full-date` in UTC, in milliseconds since 1970, or NaN when there is no such day. */
export function parseFullDate(text: string): number {
  const date = new Date(`${text}T00:00Z`);
  // Some engines move a day that does not exist into the next month.
  return /^\d{4}-\d\d-\d\d$/.test(text) && date.getUTCDate() === +text.slice(8) ? +date : NaN;
}

// RFC 8949 section 3.4.1 asks for T and Z in upper case.
const dateTimePattern =
  /^(.{10})T([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.(\d+))?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))$/;

/** Parses a `date-time`, strictly. */
export function parseDateTime(text: string): DateTime | undefined {
  const match = dateTimePattern.exec(text);
  if (!match) return undefined;
  const [, day, hour, minute, second, fraction = '', sign, offsetHour = 0, offsetMinute = 0] = match;
  const offset = (sign === '-' ? -1 : 1) * (+offsetHour * 60 + +offsetMinute);
  const seconds = parseFullDate(day) / 1000 + (+hour * 60 + +minute - offset) * 60 + +second;
  const isLeapSecond = second === '60';
  // A leap second can only be the last second of a month in UTC.
  const isValid = isLeapSecond
    ? formatDateTime(seconds, 0)?.endsWith('-01T00:00:00Z')
    : !Number.isNaN(seconds);
  return isValid ? [seconds, fraction, isLeapSecond] : undefined;
}

/** The units of a time's precision. Each has three more digits after the point than the one before. */
export const precisions = ['seconds', 'milliseconds', 'microseconds', 'nanoseconds'] as const;

export type TimePrecision = (typeof precisions)[number];

/**
 * A `date-time` in UTC, or `undefined` outside the years 0 to 9999. It has exactly the digits of
 * `precision`, or with none given, no trailing zeros.
 */
export function formatDateTime(
  seconds: number,
  nanoseconds: number,
  precision?: TimePrecision,
): string | undefined {
  if (!(seconds >= -62_167_219_200 && seconds < 253_402_300_800)) return undefined;
  const digits = `${nanoseconds}`.padStart(9, '0');
  const fraction = precision ? digits.slice(0, precisions.indexOf(precision) * 3) : digits.replace(/0*$/, '');
  return `${new Date(seconds * 1000).toISOString().slice(0, 19)}${fraction && '.'}${fraction}Z`;
}
