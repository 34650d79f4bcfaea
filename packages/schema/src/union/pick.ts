// Which member of a union or choice writes a value.

import { exact, fits, gradeOf, resembles, unfit } from '../grade.js';
import type { Grades, Node } from '../node.js';
import { mapAt } from '../objects.js';

/** The best grade that a member gives a value, times the number of members, plus the first such index. */
function rank(node: Node, members: readonly Node[], value: unknown, grades: Grades): number {
  const known = mapAt(grades, node);
  // A Map takes -0 for 0.
  const key = Object.is(value, -0) ? rank : value;
  const isObject = typeof value === 'object' && value !== null;
  let best = known.get(key);
  if (best !== undefined) return best;
  // Under a tag, a union may meet the same value again, which gets it no further.
  best = unfit;
  known.set(key, best);
  for (let index = 0; index < members.length && best < exact * members.length; index++) {
    const grade = fits(members[index], value) ? gradeOf(members[index], value, grades) : unfit;
    if (grade > Math.floor(best / members.length)) best = grade * members.length + index;
  }
  if (isObject) known.set(key, best);
  else known.delete(key);
  return best;
}

export const bestGrade = (node: Node, members: readonly Node[], value: unknown, grades: Grades): number =>
  Math.floor(rank(node, members, value, grades) / members.length);

export const several = -2;

/** The index of the one member that a glance leaves for a value; or -1, or `several`. */
export function onlyMember(members: readonly Node[], value: unknown): number {
  let found = -1;
  for (let index = 0; index < members.length; index++) {
    if (!fits(members[index], value)) continue;
    if (found >= 0) return several;
    found = index;
  }
  if (found >= 0) return found;
  // A member that does not fit the value, but alone is meant for it, can say what is wrong.
  const near = members.filter((member) => resembles(member, value));
  return near.length === 1 ? members.indexOf(near[0]) : -1;
}

/** The index of the member that keeps most of a value. If none can write it, the first that seemed to. */
export function bestMember(node: Node, members: readonly Node[], value: unknown, grades: Grades): number {
  const best = rank(node, members, value, grades);
  return best ? best % members.length : members.findIndex((member) => fits(member, value));
}
