// Items that are not of a node's own kinds, and may still fit it.
import type { Config, Reader, ReadItem } from '@cborkit/core';
import { Major, seek } from '@cborkit/core/kit';
import { fromJson } from './facets.js';
import { describe, failFound, failItem, isSimple } from './mismatch.js';
import type { Node } from './node.js';

const explicitMapTag = 259;

/** Whether the codec reads a tag as its content. */
export function isTransparent(config: Config, tag: number | bigint): boolean {
  const entry = config.tags.get(tag);
  return entry ? !entry.read : config.unknownTags === 'unwrap';
}

/** Whether the codec reads a tag, and it only says that its content is a map. */
export const isMapTag = (config: Config, tag: number | bigint): boolean =>
  tag === explicitMapTag && config.tags.has(tag);

/** Whether the codec reads a tag, and it holds a number: a bignum, a decimal fraction or a bigfloat. */
export const isNumberTag = (config: Config, tag: number | bigint): boolean =>
  tag >= 2 && tag <= 5 && config.tags.has(tag);

/** Whether a node reads integers, as one for floats does too. */
export const isNumeric = ({ kinds }: Node): boolean => kinds?.[0] === 'integer' || kinds?.[0] === 'float';

/**
 * Reads an item that is not of a node's own kinds. It may still fit: through a reference or a tag that
 * adds nothing, as a primitive that the codec makes of it, or as an integer that JSON had to spell out.
 */
export function readOther(reader: Reader, node: Node, read: ReadItem, holds = node.accepts): unknown {
  const follow = reader.reference();
  if (follow) return follow(read);
  const { offset: start, config } = reader;
  const initial = reader.peek();
  const json = initial >> 5 === Major.Text && node.kinds?.[0] === 'integer' && fromJson(reader.config);
  let found: string | undefined;
  if (initial >> 5 === Major.Tag) {
    const tag = reader.tag();
    if (isTransparent(config, tag) || (isMapTag(config, tag) && node.kinds?.[0] === 'map')) {
      return reader.content(tag, read);
    }
    found = `tag ${tag}`;
    if (!(isNumberTag(config, tag) && isNumeric(node))) failFound(reader, node.expected, found);
    seek(reader, start);
  } else if (!json && !isSimple(initial)) failItem(reader, node.expected);
  const value = json ? json.integer(reader) : reader.value();
  if (Object(value) !== value && holds(value)) return value;
  failFound(reader, node.expected, found ?? describe(value), start);
}
