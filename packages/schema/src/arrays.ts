import type { Reader, ReadItem } from '@cborkit/core';
import { exact, withPart } from './grade.js';
import type { Range } from './integers.js';
import { arrayOf, counted, failFound, failValue, readOther } from './mismatch.js';
import { fits, type Node } from './node.js';
import {
  define,
  failSchema,
  type Infer,
  type InferInput,
  isCount,
  nodeOf,
  optionsOf,
  type Schema,
} from './schema.js';

/** Refuses the array that starts at `start` for its length. */
export function failLength(reader: Reader, node: Node, start: number, found: string): never {
  reader.start = start;
  return failFound(reader, node.expected, found);
}

/** Reads an array of `min` to `max` elements, with one function for them all or one for each. */
export function readElements(
  reader: Reader,
  node: Node,
  read: ReadItem | readonly ReadItem[],
  min: number,
  max: number,
): unknown[] {
  const start = reader.offset;
  const count = reader.array();
  if (count >= 0 && (count < min || count > max)) failLength(reader, node, start, arrayOf(count));
  // Every claimed item needs a byte, so all that is allocated ahead stays within the input's size.
  // Without `new`, engines never decide to allocate it in old space.
  const array = Array(count > 0 && reader.items <= reader.input.length ? count : 0);
  let index = 0;
  for (; count < 0 ? isBeforeBreak(reader, index) : index < count; index++) {
    if (index === max) failLength(reader, node, start, 'a longer array');
    try {
      array[index] = (typeof read === 'function' ? read : read[index])(reader);
    } catch (error) {
      throw reader.under(index, error);
    }
  }
  if (index < min) failLength(reader, node, start, arrayOf(index));
  reader.leave();
  return array;
}

/** As in the codec, input that ends where an element may start has that element's path. */
function isBeforeBreak(reader: Reader, index: number): boolean {
  try {
    return reader.more(-1, index);
  } catch (error) {
    throw reader.under(index, error);
  }
}

const isDouble = ({ structure }: Node) =>
  structure?.is === 'number' || (structure?.is === 'float' && structure.width === 64);

/** Fast because an allocation and a store that see only numbers let the engine keep them unboxed. */
function readDoubles(reader: Reader, node: Node, read: ReadItem, min: number, max: number): unknown[] {
  const start = reader.offset;
  const count = reader.array();
  if (count < min || count > max) failLength(reader, node, start, arrayOf(count));
  const array = new Array(reader.items <= reader.input.length ? count : 0);
  let index = 0;
  try {
    for (; index < count; index++) {
      if (reader.peek() === 0xfb) array[index] = reader.float();
      else array[index] = read(reader);
    }
  } catch (error) {
    throw reader.under(index, error);
  }
  reader.leave();
  return array;
}

/** Completes "expected ..." for an array of `min` to `max` elements. */
export function expectedArray(min: number, max: number): string {
  if (min === max) return arrayOf(min);
  if (max < Infinity) return `an array of ${min} to ${counted(max, 'element')}`;
  return min ? `an array of at least ${counted(min, 'element')}` : 'an array';
}

const isNode = (elements: Node | readonly Node[]): elements is Node => !Array.isArray(elements);

function arrayNode(elements: Node | readonly Node[], min: number, max: number): Node {
  const accepts = (value: unknown): value is unknown[] =>
    Array.isArray(value) && value.length >= min && value.length <= max;
  const isList = isNode(elements);
  const node: Node = {
    expected: expectedArray(min, max),
    kinds: ['array'],
    structure: isList ? { is: 'array', element: elements, min, max } : { is: 'tuple', elements },
    empty: min ? undefined : { make: () => [], test: (value) => accepts(value) && !value.length },
    accepts,
    fits: (value) =>
      accepts(value) &&
      (isList ||
        elements.every((element, at) => element.structure?.is !== 'literal' || fits(element, value[at]))),
    grade(array: unknown[], grades) {
      let grade = exact;
      for (let at = 0; at < array.length && grade; at++) {
        grade = withPart(grade, isList ? elements : elements[at], array[at], grades);
      }
      return grade;
    },
    validate: (array: unknown[], validator) =>
      Array.from(array, (value, index) => validator.child(index, isList ? elements : elements[index], value)),
    reader(binder) {
      const reads = isList ? binder.read(elements) : elements.map((element) => binder.read(element));
      const holdsDoubles = isList && isDouble(elements);
      return function read(reader): unknown {
        const initial = reader.peek();
        if (initial >> 5 !== 4) return readOther(reader, node, read);
        if (holdsDoubles && initial !== 0x9f) return readDoubles(reader, node, reads as ReadItem, min, max);
        return readElements(reader, node, reads, min, max);
      };
    },
    writer(binder) {
      const writes = isList ? binder.write(elements) : elements.map((element) => binder.write(element));
      const writesNumbers = isList && isDouble(elements);
      const keepsIntegers = isList && elements.structure?.is === 'number';
      return (array, writer) => {
        if (!accepts(array)) failValue(writer, node, array);
        const { length } = array;
        writer.array(length, array);
        let index = 0;
        try {
          if (writesNumbers) {
            // Handled here, a number is not boxed for the call.
            for (; index < length; index++) {
              const value = array[index];
              if (typeof value !== 'number') failValue(writer, elements as Node, value);
              if (keepsIntegers) writer.number(value);
              else writer.float(value);
            }
          } else if (typeof writes === 'function')
            for (; index < length; index++) writes(array[index], writer);
          else for (; index < length; index++) writes[index](array[index], writer);
        } catch (error) {
          throw writer.under(index, error);
        }
        writer.leave();
      };
    },
  };
  return node;
}

/** An array of one type of element. `length` bounds how many there are. */
export function array<Output, Input>(
  element: Schema<Output, Input>,
  length: Range = {},
): Schema<Output[], Input[]> {
  const { min = 0, max = Infinity } = optionsOf('array', length, { min: isCount, max: isCount });
  if (min > max) failSchema('array: min is above max');
  return define(arrayNode(nodeOf(element, 'array'), min, max));
}

/** An array of fixed length, with a type for each element. */
export function tuple<const Elements extends readonly Schema[]>(
  elements: Elements,
): Schema<
  { -readonly [Index in keyof Elements]: Infer<Elements[Index]> },
  { -readonly [Index in keyof Elements]: InferInput<Elements[Index]> }
> {
  if (!Array.isArray(elements)) failSchema('tuple: expected an array of schemas');
  const nodes = elements.map((element) => nodeOf(element, 'tuple'));
  return define(arrayNode(nodes, nodes.length, nodes.length));
}
