import { type CborErrorClass, TypeMismatchError } from '../errors.js';
import { budgetOf } from '../read/memory.js';
import type { Reader, ReadItem } from '../read/reader.js';
import type { WriteItem, Writer } from '../write/writer.js';

/** A reader's position, and what it had counted by then. */
export interface Mark {
  readonly offset: number;
  readonly start: number;
  readonly depth: number;
  readonly items: number;
  readonly memory: number;
}

/** Notes where the reader stands, for `rewind`. */
export const mark = ({ offset, start, depth, items, memory }: Reader): Mark => ({
  offset,
  start,
  depth,
  items,
  memory,
});

/** Goes back to a mark of the same input. What was made since then must be dropped. */
export function rewind(reader: Reader, { offset, start, depth, items, memory }: Mark): void {
  seek(reader, offset, depth);
  reader.start = start;
  reader.items = items;
  reader.memory = memory;
}

/** Moves to where an item starts, and keeps what has been counted. */
export function seek(reader: Reader, offset: number, depth: number = reader.depth): void {
  reader.offset = offset;
  reader.depth = depth;
}

/** Runs `read`, and goes back to where it started. */
export function lookAhead<Value>(reader: Reader, read: ReadItem<Value>): Value {
  const before = mark(reader);
  const value = read(reader);
  rewind(reader, before);
  return value;
}

/** Tries `read`. If the item does not fit it, goes back and lets `otherwise` read it. Other errors pass. */
export function attempt<Value>(
  reader: Reader,
  read: ReadItem<Value>,
  otherwise: (reader: Reader, mismatch: TypeMismatchError) => Value,
): Value {
  const before = mark(reader);
  try {
    return read(reader);
  } catch (error) {
    if (!(error instanceof TypeMismatchError)) throw error;
    rewind(reader, before);
    return otherwise(reader, error);
  }
}

/** Reads the item at another offset, one level deeper, and comes back. It counts against the limits again. */
export function readAt<Value>(reader: Reader, offset: number, read: ReadItem<Value>): Value {
  const { offset: back, start } = reader;
  reader.enter();
  if (++reader.items > reader.config.maxItems) reader.failLimit('maxItems');
  reader.offset = offset;
  const value = read(reader);
  reader.leave();
  reader.offset = back;
  reader.start = start;
  return value;
}

/** Throws an error that is reported at `start`, and not at the last head that was read. */
export function failAt(
  reader: Reader,
  start: number,
  type: CborErrorClass,
  code: string,
  message: string,
): never {
  reader.start = start;
  return reader.fail(type, code, message);
}

/** Runs a step that is no whole item, such as a head or a token. Errors are located, and no `item` hook runs. */
export const locate = <Value>(reader: Reader, read: ReadItem<Value>): Value => reader.item(read, false, true);

/** The same for writing: a piece that is no whole item gets no prefix and no `item` hook, and keeps `context`. */
export function locateWrite<Value>(writer: Writer, value: Value, write: WriteItem<Value>): void {
  writer.item(value, write, true);
}

/** Gives back what was charged since `reader.memory` was `memory`, once those values are dropped. */
export function refund(reader: Reader, memory: number): void {
  reader.memory = memory;
}

/** How many more bytes the current item may charge. */
export function memoryLeft({ config, memory }: Reader): number {
  return budgetOf(config, Infinity) - memory;
}
