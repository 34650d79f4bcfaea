// Reading the elements and fields of a container.
import type { Reader, ReadItem } from '@cborkit/core';
import { Cost, Initial } from '@cborkit/core/kit';
import type { Binder, Node } from './node.js';

/** How an item is read, by its first byte. */
enum Way {
  ByNode,
  /** As the codec reads it. The others are cases of this that need less work still. */
  ByCodec,
  OneByte,
  Uint16,
  EmptyArray,
}

const uint16Head = 0x19;

export const usualSimples = [false, true, null, undefined];

/** A node's reader, and the items for which it need not be called. */
export interface Child {
  readonly read: ReadItem;
  readonly ways: Uint8Array;
}

export const emptyArray = 0x80;

/** For a child that reads every item itself. */
export const noWays: Uint8Array = /* @__PURE__ */ new Uint8Array(256);

export function childOf(node: Node, binder: Binder): Child {
  const { config } = binder;
  const read = binder.read(node);
  const ways = noWays.map((_, initial) => {
    // A hook for values could make what the schema does not allow.
    if (config.read.value || !node.readsAsCodec?.(initial, config)) return Way.ByNode;
    if (initial < 24 || (initial >> 2 === Initial.False >> 2 && !config.simples[initial & 31]))
      return Way.OneByte;
    if (initial === uint16Head && !config.read.checkHead) return Way.Uint16;
    return initial === emptyArray ? Way.EmptyArray : Way.ByCodec;
  });
  return { read, ways };
}

/** Fast because the commonest items are read here, without a call whose target the engine cannot know. */
export function readChild(reader: Reader, child: Child): unknown {
  const initial = reader.peek();
  const way = child.ways[initial];
  if (way === Way.ByCodec) return reader.value();
  if (way === Way.ByNode || (way === Way.EmptyArray && reader.depth >= reader.config.maxDepth))
    return child.read(reader);
  reader.start = reader.offset++;
  if (way === Way.OneByte) return initial < 24 ? initial : usualSimples[initial & 3];
  if (way === Way.Uint16) return reader.view.getUint16(reader.take(2));
  reader.charge(Cost.Container);
  // Engines may decide to allocate a literal in old space, which halves the speed.
  return Array(0);
}
