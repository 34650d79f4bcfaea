import { checkOptions, type Reader, type ReadItem } from '@cborkit/core';
import { Initial, Major } from '@cborkit/core/kit';
import type { Range } from './integers.js';
import { arrayOf, counted, failFound, failValue } from './mismatch.js';
import type { Node } from './node.js';
import { readOther } from './other.js';
import { define, failSchema, type Infer, type InferInput, isCount, nodeOf, type Schema } from './schema.js';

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
  if (count >= 0 && (count < min || count > max)) failFound(reader, node.expected, arrayOf(count), start);
  // Every claimed item needs a byte, so all that is allocated ahead stays within the input's size.
  // Without `new`, engines never decide to allocate it in old space.
  const array = Array(count > 0 && reader.items <= reader.input.length ? count : 0);
  let index = 0;
  for (; count < 0 ? isBeforeBreak(reader, index) : index < count; index++) {
    if (index === max) failFound(reader, node.expected, 'a longer array', start);
    try {
      array[index] = (typeof read === 'function' ? read : read[index])(reader);
    } catch (error) {
      throw reader.under(index, error);
    }
  }
  if (index < min) failFound(reader, node.expected, arrayOf(index), start);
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

/** The first byte of the widest float that a node holds exactly, or 0. */
export const widestFloat = ({ structure }: Node): number =>
  structure?.is === 'float'
    ? Initial.Float16 + (structure.width >> 5)
    : structure?.is === 'number'
      ? Initial.Float64
      : 0;

/** Fast because an allocation and a store that see only numbers let the engine keep them unboxed. */
function readFloats(
  reader: Reader,
  node: Node,
  read: ReadItem,
  min: number,
  max: number,
  widest: number,
): unknown[] {
  const start = reader.offset;
  const count = reader.array();
  if (count < min || count > max) failFound(reader, node.expected, arrayOf(count), start);
  const array = new Array(reader.items <= reader.input.length ? count : 0);
  let index = 0;
  try {
    for (; index < count; index++) {
      const initial = reader.peek();
      if (initial >= Initial.Float16 && initial <= widest) array[index] = reader.float();
      else array[index] = read(reader);
    }
  } catch (error) {
    throw reader.under(index, error);
  }
  reader.leave();
  return array;
}

const indefiniteArray = 0x9f;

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
    validate: (array: unknown[], validator) =>
      Array.from(array, (value, index) => validator.child(index, isList ? elements : elements[index], value)),
    reader(binder) {
      const reads = isList ? binder.read(elements) : elements.map((element) => binder.read(element));
      const widest = isList && widestFloat(elements);
      return function read(reader): unknown {
        const initial = reader.peek();
        if (initial >> 5 !== Major.Array) return readOther(reader, node, read);
        if (widest && initial !== indefiniteArray)
          return readFloats(reader, node, reads as ReadItem, min, max, widest);
        return readElements(reader, node, reads, min, max);
      };
    },
    writer(binder) {
      const writes = isList ? binder.write(elements) : elements.map((element) => binder.write(element));
      const structure = isList ? elements.structure : undefined;
      const keepsIntegers = structure?.is === 'number';
      const writesNumbers =
        keepsIntegers || (structure?.is === 'float' && structure.width === 64 && !structure.isFixed);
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

/**
 * An array of one type of element.
 *
 * @param element The schema of each element.
 * @param length How many elements there may be.
 * @example
 * const Names = s.array(s.text(), { min: 1 });
 */
export function array<Output, Input>(
  element: Schema<Output, Input>,
  length: Range = {},
): Schema<Output[], Input[]> {
  const { min = 0, max = Infinity } = checkOptions('array', length, { min: isCount, max: isCount });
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
  return define(arrayNode(nodes, nodes.length, nodes.length), arguments[1]);
}
