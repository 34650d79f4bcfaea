import type { Reader, ReadItem } from '@cborkit/core';
import { Cost, Initial, Major } from '@cborkit/core/kit';
import { hasUsualSimples } from './literals.js';
import type { Binder, Node } from './node.js';

/** A node's reader, with what its commonest items look like. */
export interface Child {
  readonly read: ReadItem;
  /** Initial bytes below this are integers that it holds. */
  readonly smallLimit: number;
  readonly holdsText: boolean;
  readonly holdsNull: boolean;
  /** Whether it holds an empty array. */
  readonly holdsEmpty: boolean;
}

export function childOf(node: Node, binder: Binder): Child {
  const isNullable = node.structure?.is === 'nullable';
  const { structure } = isNullable ? node.structure.inner : node;
  const holdsSmall =
    structure?.is === 'number' || (structure?.is === 'integer' && structure.min <= 0 && structure.max >= 23);
  return {
    read: binder.read(node),
    smallLimit: holdsSmall ? 24 : 0,
    holdsText: structure?.is === 'text',
    holdsEmpty: structure?.is === 'array' && !structure.min,
    holdsNull:
      hasUsualSimples(binder.config) && (isNullable || (structure?.is === 'literal' && node.accepts(null))),
  };
}

const emptyArray = 0x80;

/** Fast because the commonest items are read here, without a call whose target the engine cannot know. */
export function readChild(reader: Reader, child: Child): unknown {
  const initial = reader.peek();
  if (initial >> 5 === Major.Text && child.holdsText) return reader.text();
  if (initial < child.smallLimit) {
    reader.offset++;
    return initial;
  }
  if (initial === emptyArray && child.holdsEmpty && reader.depth < reader.config.maxDepth) {
    reader.offset++;
    reader.charge(Cost.Container);
    // Engines may decide to allocate a literal in old space, which halves the speed.
    return Array(0);
  }
  if (initial !== Initial.Null || !child.holdsNull) return child.read(reader);
  reader.offset++;
  return null;
}
