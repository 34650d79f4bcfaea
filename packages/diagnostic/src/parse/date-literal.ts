const dateTime = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)(?:\.(\d{1,400}))?(?:Z|([+-])(\d\d):(\d\d))$/i;

const secondsInDay = 86_400;

/** The seconds since 1970 for an RFC 3339 time: a float if it has a fraction, and `undefined` if it is no time. */
export function epochSeconds(text: string): { seconds: number; isFloat: boolean } | undefined {
  const match = dateTime.exec(text);
  if (!match) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map(Number);
  const [fraction, sign, zoneHour = '0', zoneMinute = '0'] = match.slice(7);
  // Date.UTC would take the years 0 to 99 for 1900 to 1999.
  const midnight = new Date(0);
  midnight.setUTCFullYear(year, month - 1, day);
  if (midnight.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second > 60) return undefined;
  if (Number(zoneHour) > 23 || Number(zoneMinute) > 59) return undefined;
  const zone = (sign === '-' ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
  const seconds = midnight.getTime() / 1000 + (hour * 60 + minute - zone) * 60 + second;
  // A leap second ends a day in UTC, and has the number of the second after it.
  if (second === 60 && seconds % secondsInDay) return undefined;
  if (!fraction) return { seconds, isFloat: false };
  // Adding the fraction as a float would round twice.
  const scaled = BigInt(seconds) * 10n ** BigInt(fraction.length) + BigInt(fraction);
  return { seconds: Number(`${scaled}e-${fraction.length}`), isFloat: true };
}
