import { MalformedError, UnacceptableItemError } from '../errors.js';
import { Initial, Major } from '../major.js';
import type { Reader } from '../read/reader.js';
import { MapWalker } from './map-walker.js';

/**
 * Moves past one item, and builds nothing. Its form, its heads and the limits on size are checked, but
 * not its text, keys or tags. A `string` hook still sees every string.
 */
export function skip(reader: Reader): void {
  const { memory, config } = reader;
  const major = reader.peek() >> 5;
  if (major === Major.Bytes || major === Major.Text) {
    if (!config.read.string) skipString(reader, major);
    else if (major === Major.Text) reader.text();
    else reader.bytes();
    return;
  }
  const count = reader.head();
  if (major < Major.Array || major === Major.Simple) return;
  reader.enter();
  if (major === Major.Tag) skip(reader);
  else {
    const isMap = major === Major.Map;
    reader.claim(count, isMap);
    for (let index = 0; reader.more(count, index, isMap); index++) {
      if (!config.read.string) reader.memory = memory;
      skip(reader);
      if (isMap) skip(reader);
    }
  }
  reader.leave();
}

function skipString(reader: Reader, major: number): void {
  const limit = reader.config.maxStringSize;
  const length = reader.head();
  if (length > limit) reader.failLimit('maxStringSize');
  if (length >= 0) return void reader.take(length);
  for (let size = 0; reader.peek() !== Initial.Break; ) {
    const chunk = reader.head();
    if (reader.major !== major || chunk < 0) reader.fail(MalformedError, 'bad-chunk', 'bad string chunk');
    size += chunk;
    if (size > limit) reader.failLimit('maxStringSize');
    reader.take(chunk);
  }
  reader.take(1);
}

/**
 * Moves past one item with every check that decoding makes, and keeps nothing. It builds no array or
 * map, but for keys and for the content of a tag that an extension reads.
 */
export function discard(reader: Reader): void {
  const { memory, config } = reader;
  const major = reader.peek() >> 5;
  if (major === Major.Array) discardArray(reader);
  else if (major === Major.Map) discardMap(reader);
  else if (major === Major.Bytes && !config.read.bytes && !config.read.string) skipString(reader, major);
  else if (major !== Major.Tag) reader.value();
  // An extension may keep what a tag makes, as one for shared values does, so that stays charged.
  else if (!discardTagged(reader)) return void reader.value();
  if (major < Major.Array || major === Major.Simple) keepOrRefund(reader, memory);
}

/** A `string` hook may keep what it sees. */
function keepOrRefund(reader: Reader, memory: number): void {
  if (!reader.config.read.string) reader.memory = memory;
}

function discardArray(reader: Reader): void {
  const count = reader.head();
  reader.enter();
  reader.claim(count, false);
  let index = 0;
  try {
    for (let { memory } = reader; reader.more(count, index); index++, memory = reader.memory) {
      reader.memory = memory;
      discard(reader);
    }
  } catch (error) {
    throw reader.under(index, error);
  }
  reader.leave();
}

function discardMap(reader: Reader): void {
  const entry = new MapWalker(reader);
  let { memory } = reader;
  let ofKeys = 0;
  while (entry.next()) {
    ofKeys += reader.memory - memory;
    try {
      discard(reader);
    } catch (error) {
      throw reader.under(entry.key, error);
    }
    memory = reader.memory;
  }
  // The names that tell long keys apart last as long as the item.
  if (!reader.keyMemo?.size) keepOrRefund(reader, reader.memory - ofKeys);
}

/** Passes a tag that no extension reads, and says whether it was one. */
function discardTagged(reader: Reader): boolean {
  const { offset, config } = reader;
  const tag = reader.exact(reader.head());
  reader.offset = offset;
  if (config.tags.get(tag)?.read) return false;
  reader.tag();
  if (config.unknownTags === 'refuse' && !config.tags.has(tag)) {
    reader.fail(UnacceptableItemError, 'refused-tag', `tag ${tag} is refused`);
  }
  reader.content(tag, discard);
  return true;
}
