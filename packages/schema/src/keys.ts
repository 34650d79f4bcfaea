// Reading literals and map keys.
import type { Config, Reader } from '@cborkit/core';
import { discard, Major, seek } from '@cborkit/core/kit';
import { conversions } from './facets.js';
import { isSimple } from './mismatch.js';
import type { Layout } from './node.js';
import { isTransparent } from './other.js';

export const notLiteral: unique symbol = /* @__PURE__ */ Symbol();

/** Reads an item that could be a literal or a field's key. For any other, consumes nothing. */
export function readLiteral(reader: Reader): unknown {
  const { offset, config } = reader;
  const initial = reader.peek();
  const major = initial >> 5;
  if (major === Major.Text) return reader.text();
  if (major <= Major.Negative) return reader.integer();
  if (isSimple(initial)) return reader.value();
  if (major === Major.Bytes) return conversions(config).bytesAsText?.(reader) ?? notLiteral;
  if (major !== Major.Tag) return notLiteral;
  const follow = reader.reference();
  let value: unknown = notLiteral;
  if (follow) value = follow(readWhole);
  else {
    const tag = reader.tag();
    if (isTransparent(config, tag)) value = reader.content(tag, readLiteral);
  }
  if (value === notLiteral) seek(reader, offset);
  return value;
}

function readWhole(reader: Reader): unknown {
  const value = readLiteral(reader);
  if (value === notLiteral) discard(reader);
  return value;
}

/** The name that the codec gives to a key, which undoes what its `key` hook did in writing. */
export function renamed(reader: Reader, key: unknown): unknown {
  const hook = reader.config.read.key;
  return hook && key !== notLiteral ? hook(key, reader) : key;
}

/** Whether the codec has to see every key, so that none may be recognised by its bytes. */
export const hasKeyHooks = ({ read }: Config): boolean => !!(read.key || read.string);

/** Whether a key with this first byte reads the same wherever it stands, unlike a byte string or a tag. */
export const isPlainKey = (initial: number): boolean =>
  initial >> 5 <= Major.Negative || initial >> 5 === Major.Text;

/** The key of a field, for the literal that was written. Integers are written as they are, except in JSON. */
export function fieldKey(
  reader: Reader,
  written: unknown,
  { keys, asInteger }: Pick<Layout, 'keys' | 'asInteger'>,
): unknown {
  const key = typeof written === 'number' && keys.has(written) ? written : renamed(reader, written);
  return asInteger && !keys.has(key) ? asInteger(reader, key) : key;
}
