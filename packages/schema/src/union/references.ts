import type { Reader, ReadItem } from '@cborkit/core';
import { lookAhead } from '@cborkit/core/kit';
import type { Binder, Node } from '../node.js';
import { wiresOf } from './wires.js';

/** Has a union choose by the item that a reference stands for, unless a member asks for the reference's own tag. */
export function followingReferences(
  members: readonly Node[],
  { config }: Binder,
  readItem: ReadItem,
): ReadItem {
  if (!config.read.reference) return readItem;
  const wires = members.flatMap((member) => wiresOf(member));
  const ownTags = new Set(wires.map(({ structure }) => structure?.is === 'tagged' && structure.tag));
  return function read(reader): unknown {
    const follow = reader.reference();
    return follow && !ownTags.has(lookAhead(reader, readTag)) ? follow(read) : readItem(reader);
  };
}

const readTag = (reader: Reader) => reader.tag();
