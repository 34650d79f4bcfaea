import { EncodeError, InvalidError, type Reader, type Writer } from '@cborkit/core';

export function failContent(reader: Reader, tag: number | bigint, problem: string): never {
  reader.fail(InvalidError, 'tag-content', `tag ${tag}: ${problem}`);
}

/** For constructors, which have no writer to fail through. */
export function failValue(message: string): never {
  throw new EncodeError(message, { code: 'invalid-value' });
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
  for (let index = 0; index <= most && reader.more(count, index); index++) {
    try {
      parts.push(readPart(index));
    } catch (error) {
      throw reader.under(index, error);
    }
  }
  if (parts.length < least || parts.length > most) failContent(reader, tag, 'wrong array length');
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
  for (let index = 0; index < parts.length; index++) {
    try {
      writePart(parts[index], writer, index);
    } catch (error) {
      throw writer.under(index, error);
    }
  }
  writer.leave();
  writer.leave();
}
