// How well a node keeps a value. Only unions ask, so this stands apart from the nodes of the basic schemas.
import { type FloatWidth, roundFloat } from '@cborkit/core';
import type { Grades, Layout, Node, Slot } from './node.js';
import { dataAt, isObject, type Properties } from './objects.js';
import { absent, propertyOf, refusesUndeclared, undeclaredNames } from './struct/layout.js';
import { canKeep, restOf } from './struct/rest.js';
import { wiresOf } from './union/wires.js';

// The grades, from worst to best.
/** It cannot write the value. */
export const unfit = 0;
/** It drops a property or rounds a number. */
export const lossy = 1;
/** The value comes back in another form: a number as a bigint, or with a default filled in. */
export const converted = 2;
/** It leaves the value to the codec, so a member that knows the value comes first. */
export const opaque = 3;
export const exact = 4;

const isLiteral = (node: Node) => node.structure?.is === 'literal';

const pins = /* @__PURE__ */ new WeakMap<Layout, readonly Slot[]>();

/** The required fields of a struct that hold only literals. They tell it from other members. */
export function pinsOf(layout: Layout): readonly Slot[] {
  let found = pins.get(layout);
  if (!found) {
    found = layout.slots.filter((slot) => slot.isRequired && wiresOf(slot.node).every(isLiteral));
    pins.set(layout, found);
  }
  return found;
}

/** Whether a value was meant for a node, even if it does not fit. */
export function resembles(node: Node, value: unknown): boolean {
  const { structure } = node;
  if (structure?.is !== 'struct') return !!node.resembles?.(value);
  return (
    isObject(value) && pinsOf(structure.layout).every((slot) => fits(slot.node, dataAt(value, slot.name)))
  );
}

/** Whether, at a glance, a node may write a value. */
export function fits(node: Node, value: unknown): boolean {
  const { structure } = node;
  if (node.fits) return node.fits(value);
  if (structure?.is === 'struct') {
    const isPresent = (slot: Slot) => !slot.isRequired || propertyOf(slot, value as Properties) !== absent;
    return resembles(node, value) && structure.layout.slots.every(isPresent);
  }
  if (!node.accepts(value)) return false;
  return (
    structure?.is !== 'tuple' ||
    structure.elements.every((element, at) => !isLiteral(element) || fits(element, (value as unknown[])[at]))
  );
}

/** Whether a float of this width would not give the same value back. A bigint never comes back as one. */
export const isRounded = (value: number | bigint, width: FloatWidth): boolean =>
  typeof value !== 'number' || !Object.is(roundFloat(value, width), value);

export function gradeOf(node: Node, value: unknown, grades: Grades): number {
  if (!node.accepts(value)) return unfit;
  if (node.grade) return node.grade(value, grades);
  const { structure } = node;
  switch (structure?.is) {
    case 'integer':
      return Object.is(value, -0) ? lossy : exact;
    case 'float':
      return isRounded(value as number, structure.width) ? lossy : exact;
    case 'array':
      return gradeElements(value as unknown[], () => structure.element, grades);
    case 'tuple':
      return gradeElements(value as unknown[], (at) => structure.elements[at], grades);
    case 'struct':
      return resembles(node, value) ? gradeStruct(structure.layout, value as Properties, grades) : unfit;
    default:
      return exact;
  }
}

/** The grade of a container after one more of its parts. */
export function withPart(grade: number, node: Node, part: unknown, grades: Grades): number {
  const own = grade === unfit ? unfit : gradeOf(node, part, grades);
  return own < grade && own !== opaque ? own : grade;
}

function gradeElements(array: unknown[], nodeAt: (index: number) => Node, grades: Grades): number {
  let grade = exact;
  for (let at = 0; at < array.length && grade; at++) grade = withPart(grade, nodeAt(at), array[at], grades);
  return grade;
}

function gradeStruct(layout: Layout, object: Properties, grades: Grades): number {
  const { slots, rest } = layout;
  let grade = exact;
  if (undeclaredNames(layout, object).length) grade = refusesUndeclared(layout) ? unfit : lossy;
  for (const slot of slots) {
    const value = propertyOf(slot, object);
    if (value === absent) grade = Math.min(grade, slot.isRequired ? unfit : slot.fill ? converted : exact);
    else if (!slot.fill && slot.omits?.(value)) grade = Math.min(grade, converted);
    else grade = withPart(grade, slot.node, value, grades);
  }
  if (!rest) return grade;
  const kept = restOf(layout, object);
  if (kept === undefined) return Math.min(grade, converted);
  if (!canKeep(layout, kept)) return unfit;
  for (const value of kept.values()) grade = withPart(grade, rest.node, value, grades);
  return grade;
}
