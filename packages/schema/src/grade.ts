import type { Node } from './node.js';

// How well a node keeps a value, from worst to best.
/** It cannot write the value. */
export const unfit = 0;
/** It drops a property or rounds a number. */
export const lossy = 1;
/** The value comes back in another form: a number as a bigint, or with a default filled in. */
export const converted = 2;
/** It leaves the value to the codec, so a member that knows the value comes first. */
export const opaque = 3;
export const exact = 4;

/** The grades that unions have given, so that nested ones look at each object once. */
export type Grades = Map<Node, Map<unknown, number>>;

export const gradeOf = (node: Node, value: unknown, grades: Grades): number =>
  !node.accepts(value) ? unfit : node.grade ? node.grade(value, grades) : exact;

/** The grade of a container after one more of its parts. */
export function withPart(grade: number, node: Node, part: unknown, grades: Grades): number {
  const own = grade === unfit ? unfit : gradeOf(node, part, grades);
  return own < grade && own !== opaque ? own : grade;
}
