import type { Node } from '../node.js';
import { failSchema } from '../schema.js';

/** The nodes that meet the bytes when `node` reads, with unions, transforms and the like taken away. */
export function wiresOf(node: Node, outer: readonly Node[] = []): Node[] {
  if (outer.includes(node)) failSchema('lazy: a schema can contain itself only inside an array, map or tag');
  return node.members?.().flatMap((member) => wiresOf(member, [...outer, node])) ?? [node];
}

interface Position {
  readonly key: unknown;
  readonly name: unknown;
  readonly node: Node;
  readonly isRequired: boolean;
}

export function positionsOf({ structure }: Node): readonly Position[] {
  if (structure?.is === 'struct') return structure.layout.slots;
  if (structure?.is !== 'tuple') return [];
  return structure.elements.map((node, key) => ({ key, name: key, node, isRequired: true }));
}

/** The values that a node requires at a key, if they are all literals. */
export function pinnedAt(wire: Node, key: unknown): readonly unknown[] | undefined {
  const position = positionsOf(wire).find((position) => position.key === key && position.isRequired);
  const structures = position ? wiresOf(position.node).map((node) => node.structure) : [undefined];
  if (structures.every((structure) => structure?.is === 'literal')) {
    return structures.flatMap((structure) => structure.values);
  }
}

export function lengthsOf({ structure }: Node): [min: number, max: number] {
  if (structure?.is === 'array') return [structure.min, structure.max];
  if (structure?.is === 'tuple') return [structure.elements.length, structure.elements.length];
  if (structure?.is !== 'struct') return [0, Infinity];
  const { requiredCount, refusesUnknown, slots } = structure.layout;
  return [requiredCount, refusesUnknown ? slots.length : Infinity];
}

/** Whether a node may write null for a value that is not null. */
export const mayWriteNull = (node: Node): boolean =>
  wiresOf(node).some(
    (wire) =>
      wire.kinds?.includes('any') || (wire.kinds?.includes('simple') && (wire.admits ?? wire.accepts)(null)),
  );
