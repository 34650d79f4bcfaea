// In the generated code, `w` is the writer and `at` the position. Room is reserved for many values at once,
// and the position goes back into `w.offset` only before a call, which is what makes the code fast.
import { type EncodedKey, encodeKeys, type WriteItem, Writer } from '@cborkit/core';
import { Initial, Major } from '@cborkit/core/kit';
import { Source } from '../source.js';
import { putAscii, putDouble, putInteger, shortText } from './put.js';
import type { ShapeWriter } from './shape-writer.js';
import { Site, type WriteShape } from './shapes.js';
import { valuesOf } from './values.js';

/** The most that a value takes when it is written with no call. */
const valueRoom = shortText + 8;
/** Generated functions have large frames, so what nests deeper is left to the core. */
export const maxDepth = 48;
// The core has a faster loop for a longer array of numbers.
const shortArray = 8;
// The core reads the values of a larger object before it writes any, which getters can tell.
const maxLazyValues = 3;

export function generateShapeWriter(shapes: ShapeWriter, names: string[]): WriteShape | undefined {
  let keys: EncodedKey[];
  try {
    keys = encodeKeys(new Writer(shapes.config), names);
  } catch {
    // The core reports a name that cannot be written, with its path.
    shapes.budget.spend(names.length * 500);
    return;
  }
  const source = new Source();
  const count = names.length;
  const isEager = count > maxLazyValues;
  const load = (index: number) => (isEager ? `values[${index}]` : `object[${source.use(names[index])}]`);
  const keeps = (index: number) =>
    shapes.config.undefinedProperties === 'keep'
      ? ` || Object.hasOwn(object, ${source.use(names[index])})`
      : '';
  const roomFrom = (first: number) =>
    keys.slice(first).reduce((sum, { bytes }) => sum + bytes.length + valueRoom, 8);
  const entries = keys.map(
    ({ index, bytes }, place) => `index = ${index}; value = ${load(index)};
      if (value !== undefined${keeps(index)}) {
        ${putKey(bytes)}
        ${putValue(source, shapes, `${roomFrom(place + 1)}`)}
      } else omitted++;`,
  );
  const headSize = count < 24 ? 1 : 2;
  return source.build(
    `function writeObject(object, names, w) {
      if (w.depth >= ${maxDepth} || names.length !== ${count} || ${names.map((name, index) => `names[${index}] !== ${source.use(name)}`).join(' || ')}) return false;
      let index = 0, omitted = 0, next, value;
      ${isEager ? `const values = ${source.use(valuesOf)}(object, names, w);` : ''}
      ${source.use(shapes.budget)}.tick();
      w.enter(object);
      w.reserve(${roomFrom(0)});
      const start = w.offset;
      let view = w.view, at = start;
      ${putKey(count < 24 ? Uint8Array.of(0xa0 + count) : Uint8Array.of(0xb8, count))}
      try {
        ${entries.join('')}
      } catch (error) {
        throw w.under(names[index], error);
      }
      w.offset = at;
      if (omitted !== 0) w.patchHead(start, ${headSize}, ${Major.Map}, ${count} - omitted);
      w.depth--;
      return true;
    }`,
    shapes.budget,
  );
}

/** Each place gets a loop of its own, which meets few kinds of array and of element. */
export function generateArrayWriter(shapes: ShapeWriter): WriteItem<unknown[]> | undefined {
  const source = new Source();
  return source.build(
    `function writeArray(array, w) {
      const length = array.length;
      if (w.depth >= ${maxDepth} || typeof length !== 'number' || length >>> 0 !== length) return w.value(array);
      if (length > ${shortArray} && typeof array[0] === 'number') return w.value(array);
      w.enter(array);
      w.reserve(${valueRoom + 8});
      let view = w.view, at = ${source.use(putInteger)}(view, w.offset, length, ${Major.Array << 5}), index = 0, next;
      try {
        for (; index < length; index++) {
          const value = array[index];
          w.offset = at; w.reserve(${valueRoom}); view = w.view;
          ${putValue(source, shapes, '')}
        }
      } catch (error) {
        throw w.under(index, error);
      }
      w.offset = at;
      w.depth--;
    }`,
    shapes.budget,
  );
}

/** Stores bytes as constants. What it writes beyond them is overwritten next. */
function putKey(bytes: Uint8Array): string {
  const padded = new Uint8Array(bytes.length + 8);
  const view = new DataView(padded.buffer);
  padded.set(bytes);
  let code = '';
  for (let at = 0; at < bytes.length; ) {
    const double = view.getFloat64(at, true);
    // A double stands for exactly eight bytes, unless it is NaN or a zero.
    const isWide = bytes.length - at > 4 && !!double;
    code += `view.set${isWide ? 'Float64' : 'Int32'}(at + ${at}, ${isWide ? double : view.getInt32(at, true)}, true);`;
    at += isWide ? 8 : 4;
  }
  return `${code} at += ${bytes.length};`;
}

/** Writes `value` at `at`. After a call, `room` bytes are reserved again. */
function putValue(source: Source, shapes: ShapeWriter, room: string): string {
  const { policy } = shapes;
  const site = source.use(new Site());
  const cases = [
    policy.text &&
      `if (typeof value === 'string' && (next = ${source.use(putAscii)}(view, at, value)) > 0) at = next;`,
    policy.integers &&
      `if (typeof value === 'number' && (value | 0) === value && (value !== 0 || 1 / value > 0))
        at = ${source.use(putInteger)}(view, at, value < 0 ? ~value : value | 0, value < 0 ? 32 : 0);`,
    policy.floats &&
      `if (typeof value === 'number' && (next = ${source.use(putDouble)}(view, at, value)) > 0) at = next;`,
    policy.simples &&
      `if (value === null || typeof value === 'boolean') {
        next = value === null ? ${Initial.Null} : value === true ? ${Initial.True} : ${Initial.False};
        view.setUint8(at++, next);
      }`,
    `{
      w.offset = at;
      ${policy.text ? `if (typeof value === 'string') w.plainText(value); else` : ''}
      if (typeof value !== 'object' || value === null) w.value(value);
      else if (Array.isArray(value)) {
        if (${!policy.arrays} || value.constructor !== Array) w.value(value);
        else if (${site}.writeArray !== undefined) ${site}.writeArray(value, w);
        else ${source.use(shapes)}.array(value, w, ${site});
      } else if (${policy.objects} && Object.getPrototypeOf(value) === Object.prototype) {
        const inner = Object.keys(value);
        if (${site}.writeShape === undefined || !${site}.writeShape(value, inner, w))
          ${source.use(shapes)}.object(value, inner, w, ${site});
      } else w.value(value);
      ${room && `w.reserve(${room}); view = w.view;`}
      at = w.offset;
    }`,
  ];
  return cases.filter(Boolean).join(' else ');
}
