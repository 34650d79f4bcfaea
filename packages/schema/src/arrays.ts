import { checkOptions, type Reader } from '@cborkit/core';
import { Initial, Major } from '@cborkit/core/kit';
import { type Child, childOf, emptyArray, readChild } from './child.js';
import type { Range } from './integers.js';
import { arrayOf, counted, failFound, failValue } from './mismatch.js';
import type { Node, Structure } from './node.js';
import { readOther } from './other.js';
import { define, failSchema, type Infer, type InferInput, isCount, nodeOf, type Schema } from './schema.js';

/** Reads an array of `min` to `max` elements. A single child reads them all; otherwise each has its own. */
function readElements(
  reader: Reader,
  node: Node,
  children: readonly Child[],
  min: number,
  max: number,
): unknown[] {
  const start = reader.offset;
  const count = reader.array();
  if (count >= 0 && (count < min || count > max)) failFound(reader, node.expected, arrayOf(count), start);
  // Every claimed item needs a byte, so all that is allocated ahead stays within the input's size.
  // Without `new`, engines never decide to allocate it in old space.
  const array = Array(count > 0 && reader.items <= reader.input.length ? count : 0);
  const stride = children.length > 1 ? 1 : 0;
  let index = 0;
  let isLong = false;
  try {
    for (; reader.more(count, index); index++) {
      isLong = index === max;
      if (isLong) break;
      array[index] = readChild(reader, children[index * stride]);
    }
  } catch (error) {
    throw reader.under(index, error);
  }
  if (isLong || index < min)
    failFound(reader, node.expected, isLong ? 'a longer array' : arrayOf(index), start);
  reader.leave();
  return array;
}

/** The first byte of the widest float that a node holds exactly, or 0. */
export const widestFloat = ({ structure }: Node): number =>
  structure?.is === 'float'
    ? Initial.Float16 + (structure.width >> 5)
    : structure?.is === 'number'
      ? Initial.Float64
      : 0;

/**
 * Fast because an allocation and a store that see only numbers let the engine keep them unboxed, and
 * wide floats come straight from the input. `widest` is the first byte of the widest that needs no rounding.
 */
function readFloats(
  reader: Reader,
  node: Node,
  child: Child,
  min: number,
  max: number,
  widest: number,
): unknown[] {
  const { view, offset: start } = reader;
  const end = reader.input.length;
  const count = reader.array();
  if (count < min || count > max) failFound(reader, node.expected, arrayOf(count), start);
  const array = new Array(reader.items <= end ? count : 0);
  let at = reader.offset;
  for (let index = 0; index < count; index++) {
    const initial = at + 9 <= end ? view.getUint8(at) : 0;
    if (initial === Initial.Float32) {
      array[index] = view.getFloat32(at + 1);
      at += 5;
    } else if (initial === Initial.Float64 && initial === widest) {
      array[index] = view.getFloat64(at + 1);
      at += 9;
    } else {
      reader.offset = at;
      try {
        array[index] = readChild(reader, child);
      } catch (error) {
        throw reader.under(index, error);
      }
      at = reader.offset;
    }
  }
  reader.offset = at;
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

/** `elements` has one node for them all, or one for each. */
function arrayNode(elements: readonly Node[], min: number, max: number, structure: Structure): Node {
  const accepts = (value: unknown): value is unknown[] =>
    Array.isArray(value) && value.length >= min && value.length <= max;
  const stride = elements.length > 1 ? 1 : 0;
  const element = structure.is === 'array' ? structure.element : undefined;
  const node: Node = {
    expected: expectedArray(min, max),
    kinds: ['array'],
    structure,
    accepts,
    validate: (array: unknown[], validator) =>
      Array.from(array, (value, index) => validator.child(index, elements[index * stride], value)),
    readsAsCodec: (initial) => initial === emptyArray && !min,
    reader(binder) {
      const children = elements.map((each) => childOf(each, binder));
      const widest = element && !binder.config.read.checkFloat ? widestFloat(element) : 0;
      return function read(reader): unknown {
        const initial = reader.peek();
        if (initial >> 5 !== Major.Array) return readOther(reader, node, read);
        if (widest > Initial.Float16 && initial !== indefiniteArray)
          return readFloats(reader, node, children[0], min, max, widest);
        return readElements(reader, node, children, min, max);
      };
    },
    writer(binder) {
      const writes = elements.map((each) => binder.write(each));
      const held = element?.structure;
      const keepsIntegers = held?.is === 'number';
      const writesNumbers = keepsIntegers || (held?.is === 'float' && held.width === 64 && !held.isFixed);
      return (array, writer) => {
        if (!accepts(array)) failValue(writer, node, array);
        const { length } = array;
        writer.array(length, array);
        let index = 0;
        try {
          // Handled here, a number is not boxed for the call.
          for (; writesNumbers && index < length; index++) {
            const value = array[index];
            if (typeof value !== 'number') break;
            if (keepsIntegers) writer.number(value);
            else writer.float(value);
          }
          for (; index < length; index++) writes[index * stride](array[index], writer);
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
  const node = nodeOf(element, 'array');
  return define(arrayNode([node], min, max, { is: 'array', element: node, min, max }));
}

/**
 * An array of fixed length, with a type for each element.
 *
 * @param elements The schema of each element.
 * @example
 * const Point = s.tuple([s.float64(), s.float64()]);
 */
export function tuple<const Elements extends readonly Schema[]>(
  elements: Elements,
): Schema<
  { -readonly [Index in keyof Elements]: Infer<Elements[Index]> },
  { -readonly [Index in keyof Elements]: InferInput<Elements[Index]> }
> {
  if (!Array.isArray(elements)) failSchema('tuple: expected an array of schemas');
  const nodes = elements.map((element) => nodeOf(element, 'tuple'));
  return define(arrayNode(nodes, nodes.length, nodes.length, { is: 'tuple', elements: nodes }), arguments[1]);
}
