import { LimitError, Simple } from '@cborkit/core';
import { bignumFromBytes, Cost, discard, Initial, Major, nextKind, nextMajor } from '@cborkit/core/kit';
import {
  type BignumType,
  type Bounds,
  type BytesType,
  type Integer,
  narrow,
  type SimpleType,
  type Type,
} from '../model.js';
import { holds, isInteger } from '../values.js';
import { convertsBytes, mismatch } from './adapt.js';
import { type Matcher, noMatch, type Run } from './run.js';

// Where every level of nested choices falls back to `any`, each reads all that is inside it again.
const maxReadings = 16;
const freeAnyBytes = 1e6;

export const matchAny: Matcher = (run) => {
  const { reader } = run;
  const start = reader.offset;
  try {
    const value = run.builds ? reader.value() : discard(reader);
    run.steps += reader.offset - start;
    // A short item is not remembered, so each alternative of a wide choice reads it.
    if (reader.offset - start > run.costly) run.anyBytes += reader.offset - start;
    if (run.anyBytes > freeAnyBytes + maxReadings * Math.max(run.workedTo, run.base + reader.offset))
      reader.fail(LimitError, 'too-complex', 'nested choices read this item too many times');
    return value;
  } catch (error) {
    run.thrownAt ??= run.base + start;
    throw error;
  }
};

export function intMatcher(type: Type, { min, max }: Bounds<Integer>): Matcher {
  // Comparing a number with a bigint is slow, and for a safe integer the rounded bounds give the same answer.
  const [low, high] = [Number(min), Number(max)];
  return function self(run) {
    const { reader } = run;
    const start = reader.offset;
    if (nextMajor(reader) > Major.Negative) return mismatch(run, type, self);
    const value = reader.integer();
    const fits = typeof value === 'number' ? value >= low && value <= high : value >= min && value <= max;
    if (!fits) return run.fail('type', type, start);
    if (run.builds && reader.offset - start > 4) reader.charge(Cost.Number * 2);
    return value;
  };
}

/** Passes over a byte string, and gives its length. Fast, because unless it has chunks the head says all. */
export function passBytes(run: Run): number {
  const { reader } = run;
  if (reader.peek() === Initial.ChunkedBytes) {
    const { offset, memory } = reader;
    const { length } = reader.bytes();
    run.passOver(offset);
    run.release(memory);
    return length;
  }
  const length = reader.head();
  if (length > reader.config.maxStringSize) reader.failLimit('maxStringSize');
  reader.take(length);
  return length;
}

export function bytesMatcher(type: BytesType): Matcher {
  const { min, max } = type;
  return function self(run) {
    const { reader } = run;
    const start = reader.offset;
    if (nextMajor(reader) !== Major.Bytes || convertsBytes(run)) return mismatch(run, type, self);
    if (!run.builds && !run.adapts) {
      const length = passBytes(run);
      return length >= min && length <= max ? undefined : run.fail('type', type, start);
    }
    const { memory } = reader;
    const bytes = reader.bytes();
    run.passOver(start);
    run.release(memory);
    return bytes.length >= min && bytes.length <= max ? bytes : run.fail('type', type, start);
  };
}

const simpleConstants = [false, true, null, undefined];

/** Floats, text, bits and constants: the item is read, and its value is then checked. */
export function valueMatcher(type: Type): Matcher {
  const constant = type.kind === 'literal' ? type.value : type;
  if (isInteger(constant)) return intMatcher(type, { min: constant, max: constant });
  const isText = type.kind === 'text' || typeof constant === 'string';
  const isBytes = type.kind === 'bits' || constant instanceof Uint8Array;
  const simple = simpleConstants.indexOf(constant as boolean);
  return function self(run) {
    const { reader } = run;
    const { offset: start, memory } = reader;
    const initial = reader.peek();
    const major = nextMajor(reader);
    let value: unknown;
    if (isText && major === Major.Text) value = reader.text();
    else if (simple >= 0 && initial === Initial.False + simple) value = reader.value();
    else if (isBytes && major === Major.Bytes && !convertsBytes(run)) value = reader.bytes();
    else if (type.kind === 'bits' && major === Major.Unsigned) value = reader.integer();
    else if (type.kind === 'float' && nextKind(reader) === 'float') {
      value = reader.float();
      reader.charge(Cost.Number);
    } else return mismatch(run, type, self);
    run.passOver(start);
    run.release(memory);
    return holds(type, value) ? value : run.fail('type', type, start);
  };
}

export function simpleMatcher(type: SimpleType): Matcher {
  return function self(run) {
    const { reader } = run;
    const { offset: start, memory } = reader;
    if (nextKind(reader) !== 'simple') return mismatch(run, type, self);
    // The codec may refuse it, or know it as something else.
    const value = reader.value();
    run.release(memory);
    const fits = value instanceof Simple && value.value >= type.min && value.value <= type.max;
    return fits ? value : run.fail('type', type, start);
  };
}

/** The value of a bignum, from what its tag encloses. */
export function bignumValue(run: Run, type: BignumType, bytes: unknown, start: number): unknown {
  if (bytes === noMatch) return noMatch;
  const value = narrow(bignumFromBytes(bytes as Uint8Array, type.tag === 3));
  return holds(type, value) ? value : run.fail('type', type, start);
}
