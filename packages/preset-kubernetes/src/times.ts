import {
  EncodeError,
  type Extension,
  type Reader,
  type TagEntry,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';
import { dates, type TimePrecision, Timestamp } from '@cborkit/tags';

/** Times are RFC 3339 strings: written with no tag, and read as strings from tags 0 and 1. */
export function timesAsText(precision: TimePrecision | undefined): Extension {
  const { tags = [], types = [] } = dates({ decodeAs: 'timestamp' });
  const asText = ({ tag, read }: TagEntry): TagEntry => ({
    tag,
    read: (reader) => textOf(read?.(reader, tag) as Timestamp) ?? failRead(reader),
  });
  const write = (time: Date | Timestamp, writer: Writer) =>
    writer.text(
      writtenText(time, precision) ??
        writer.fail(EncodeError, 'invalid-date', 'RFC 3339 cannot hold this time'),
    );
  return {
    // Under this name, it takes the place of the part of standardTags().
    name: 'dates',
    settings: { asText: true, precision },
    tags: tags.filter(({ tag }) => tag < 2).map(asText),
    types: [...types, { class: Timestamp }].map((type) => ({ ...type, write })),
  };
}

/** The server refuses a `MicroTime` without exactly six digits, so the text of a `Timestamp` keeps its zeros. */
function writtenText(time: Date | Timestamp, precision: TimePrecision | undefined): string | undefined {
  if (!(time instanceof Timestamp)) return textOf(time, precision);
  const { value } = time;
  return typeof value === 'string' && !/\.\d{9}/.test(value) ? withZ(value) : textOf(time);
}

const withZ = (text: string) => text.replace(/[+-]00:00$/, 'Z');

function failRead(reader: Reader): never {
  reader.fail(UnacceptableItemError, 'date-range', 'RFC 3339 cannot hold this time');
}

/** The time as Go's layout RFC3339Nano spells it, or `undefined` when it is not within the years 0 to 9999. */
function textOf(time: Date | Timestamp, precision?: TimePrecision): string | undefined {
  const isTimestamp = time instanceof Timestamp;
  if (isTimestamp && typeof time.value === 'string') {
    return withZ(time.value.replace(/(\.\d{1,9})\d*/, (_, digits) => digits.replace(/\.?0*$/, '')));
  }
  try {
    const nanoseconds = isTimestamp ? time.epochNanoseconds : BigInt(time.getTime()) * 1_000_000n;
    return Timestamp.fromEpochNanoseconds(nanoseconds, precision).toString();
  } catch {
    return undefined;
  }
}
