// Each of these reads the item at `at`, whose first byte is `initial`, and moves the reader past it. With
// `undefined` it declines, and has changed nothing. They are not generated, so that engines can choose
// where to inline them: a function with the code for forty values takes a long time to optimise.
import type { Reader } from '@cborkit/core';
import { Cost, Initial, textAt } from '@cborkit/core/kit';

/** Text with a head of one or two bytes. */
export function readText(
  reader: Reader,
  view: DataView,
  end: number,
  at: number,
  initial: number,
): string | undefined {
  let length = initial & 31;
  let start = at + 1;
  if (length === 24) {
    if (start >= end) return;
    length = view.getUint8(start++);
  }
  const text = start + length <= end ? textAt(reader, start, start + length) : undefined;
  if (text === undefined) return;
  pass(reader, at, start + length, Cost.String + length * 2);
  return text;
}

/** A safe integer with a head of more than one byte. */
export function readInteger(
  reader: Reader,
  view: DataView,
  end: number,
  at: number,
  initial: number,
): number | undefined {
  const info = initial & 31;
  const next = at + 1 + (1 << (info - 24));
  if (next > end) return;
  if (info > 25) return readWide(reader, view, at, next, initial);
  const argument = info === 24 ? view.getUint8(at + 1) : view.getUint16(at + 1);
  reader.offset = next;
  return initial >> 5 ? ~argument : argument;
}

function readWide(
  reader: Reader,
  view: DataView,
  at: number,
  next: number,
  initial: number,
): number | undefined {
  let argument = view.getUint32(at + 1);
  if (initial & 1) {
    if (argument >= 2 ** 21 - 1) return;
    argument = argument * 2 ** 32 + view.getUint32(at + 5);
  }
  pass(reader, at, next, Cost.Number * 2);
  return initial >> 5 ? -1 - argument : argument;
}

/** A float of 32 or 64 bits. */
export function readFloat(
  reader: Reader,
  view: DataView,
  end: number,
  at: number,
  initial: number,
): number | undefined {
  const next = at + (initial === Initial.Float64 ? 9 : 5);
  if (next > end) return;
  pass(reader, at, next, Cost.Number);
  return initial === Initial.Float64 ? view.getFloat64(at + 1) : view.getFloat32(at + 1);
}

function pass(reader: Reader, start: number, next: number, memory: number): void {
  reader.start = start;
  reader.charge(memory);
  reader.offset = next;
}
