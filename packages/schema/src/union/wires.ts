import type { Node } from '../node.js';
import { failSchema } from '../schema.js';

/** The nodes that meet the bytes when `node` reads, with unions, transforms and the like taken away. */
export function wiresOf(node: Node, outer: readonly Node[] = []): Node[] {
  if (outer.includes(node)) failSchema('lazy: a schema can contain itself only inside an array, map or tag');
  return node.members?.().flatMap((member) => wiresOf(member, [...outer, node])) ?? [node];
}
