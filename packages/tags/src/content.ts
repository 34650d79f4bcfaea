import { EncodeError, InvalidError, type Reader, type ReadItem, type Writer } from '@cborkit/core';

export function failContent(reader: Reader, tag: number | bigint, problem: string): never {
  reader.fail(InvalidError, 'tag-content', `tag ${tag}: ${problem}`);
}

/** For constructors, which have no writer to fail through. */
export function failValue(message: string): never {
  throw new EncodeError(message, { code: 'invalid-value' });
}

/** Reads the next item with `read`. If it is a reference, such as to a shared value, that item is read instead. */
export function resolved<Value>(reader: Reader, read: ReadItem<Value>): Value {
  const follow = reader.reference();
  return follow ? follow(read) : read(reader);
}

/** Reads a tag's content that is an array of `least` to `most` parts. */
export function readParts<Part>(
  reader: Reader,
  tag: number | bigint,
  least: number,
  most: number,
  readPart: (index: number) => Part,
): Part[] {
  const count = reader.array();
  const parts: Part[] = [];
  while (reader.more(count, parts.length)) {
    if (parts.length === most) failContent(reader, tag, 'the array is too long');
    parts.push(readPart(parts.length));
  }
  if (parts.length < least) failContent(reader, tag, 'the array is too short');
  reader.leave();
  return parts;
}

/** Writes a tag around an array. */
export function writeParts<Part>(
  writer: Writer,
  tag: number,
  parts: readonly Part[],
  writePart: (part: Part, writer: Writer, index: number) => void,
  owner?: unknown,
): void {
  writer.tag(tag);
  writer.enter();
  writer.array(parts.length, owner);
  for (const [index, part] of parts.entries()) writePart(part, writer, index);
  writer.leave();
  writer.leave();
}
