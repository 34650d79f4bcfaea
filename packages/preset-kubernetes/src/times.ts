import {
  EncodeError,
  type Extension,
  type Reader,
  type TagEntry,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';
import { dates, Timestamp } from '@cborkit/tags';

/** Times are RFC 3339 strings: written with no tag, and read as strings from tags 0 and 1. */
export function timesAsText(): Extension {
  const { tags = [], types = [] } = dates({ decodeAs: 'timestamp' });
  const asText = ({ tag, read }: TagEntry): TagEntry => ({
    tag,
    read: (reader) => textOf(read?.(reader, tag) as Timestamp) ?? failRead(reader),
  });
  return {
    name: 'kubernetes times',
    tags: tags.filter(({ tag }) => tag < 2).map(asText),
    types: [...types, { class: Timestamp }].map((type) => ({ ...type, write })),
  };
}

function write(time: Date | Timestamp, writer: Writer): void {
  writer.text(textOf(time) ?? writer.fail(EncodeError, 'invalid-date', 'RFC 3339 cannot hold this time'));
}

function failRead(reader: Reader): never {
  reader.fail(UnacceptableItemError, 'date-range', 'RFC 3339 cannot hold this time');
}

/** The time as Go's layout RFC3339Nano spells it, or `undefined` when it is not within the years 0 to 9999. */
function textOf(time: Date | Timestamp): string | undefined {
  const isTimestamp = time instanceof Timestamp;
  if (isTimestamp && typeof time.value === 'string') {
    return time.value
      .replace(/(\.\d{1,9})\d*/, (_, digits) => digits.replace(/\.?0*$/, ''))
      .replace(/[+-]00:00$/, 'Z');
  }
  try {
    const nanoseconds = isTimestamp ? time.epochNanoseconds : BigInt(time.getTime()) * 1_000_000n;
    return Timestamp.fromEpochNanoseconds(nanoseconds).toString();
  } catch {
    return undefined;
  }
}
