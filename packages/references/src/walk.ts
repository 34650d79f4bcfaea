import { type Config, Reader, type Writer } from '@cborkit/core';
import { blankObject, Initial, Major } from '@cborkit/core/kit';

/** Is called after each head. It gives `true` if it has moved past the rest of the item by itself. */
export type Visit = (argument: number, isInKey?: boolean) => boolean | undefined;

/** A reader that runs no hook. With `walk`, it meets no limit but the depth. */
export const plainReader = (bytes: Uint8Array, config: Config): Reader =>
  new Reader({ ...config, read: blankObject() }, bytes);

/** Visits the heads of one item in wire order. The chunks of a string are not items, and are passed over. */
export function walk(reader: Reader, visit?: Visit, isInKey?: boolean): void {
  const argument = reader.head();
  const { major } = reader;
  if (visit?.(argument, isInKey) || major < Major.Bytes || major === Major.Simple) return;
  const isString = major < Major.Array;
  if (isString && argument >= 0) return void reader.take(argument);
  const isMap = major === Major.Map;
  const count = major === Major.Tag ? 1 : isMap ? argument * 2 : argument;
  reader.enter();
  for (let index = 0; count < 0 ? reader.peek() !== Initial.Break : index < count; index++) {
    walk(reader, isString ? undefined : visit, isInKey || (isMap && index % 2 === 0));
  }
  if (count < 0) reader.take(1);
  reader.leave();
}

/**
 * Writes the item at `start` again, with changes. Only the finished bytes show what is on the wire and in
 * which order: keys are cached and sorted, and schemas copy bytes. `edit` walks the reader, and calls
 * `cut(from)` to leave out what lies between `from` and the reader, before it writes something else.
 */
export function rewrite(
  writer: Writer,
  start: number,
  edit: (reader: Reader, cut: (from: number) => void) => void,
): void {
  const reader = plainReader(writer.output.slice(start, writer.offset), writer.config);
  let copied = 0;
  const cut = (from: number) => {
    if (from > copied) writer.raw(reader.input.subarray(copied, from));
    copied = reader.offset;
  };
  writer.offset = start;
  edit(reader, cut);
  cut(reader.input.length);
}
