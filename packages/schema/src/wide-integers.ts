import type { Reader } from '@cborkit/core';
import { Cost, Major, nextMajor } from '@cborkit/core/kit';
import { converted, exact, lossy } from './grade.js';
import { failFound, failValue, mismatchMessage } from './mismatch.js';
import type { Node } from './node.js';
import { readOther } from './other.js';
import { define, type Schema } from './schema.js';

type Integer = number | bigint;

function wideNode(min: bigint, max: bigint, expected: string, convert: (value: Integer) => Integer): Node {
  const minSafe = Math.max(Number(min), Number.MIN_SAFE_INTEGER);
  const accepts = (value: unknown): value is Integer =>
    typeof value === 'bigint'
      ? value >= min && value <= max
      : Number.isSafeInteger(value) && (value as number) >= minSafe;
  const node: Node = {
    expected,
    kinds: ['integer'],
    empty: { make: () => convert(0), test: (value) => value === 0 || value === 0n },
    accepts,
    grade: (value: Integer) => (Object.is(value, -0) ? lossy : convert(value) === value ? exact : converted),
    validate: convert,
    reader: () =>
      function read(reader: Reader): Integer {
        const isPlain = nextMajor(reader) <= Major.Negative;
        const value = isPlain ? reader.integer() : readOther(reader, node, read);
        if (!node.accepts(value)) failFound(reader, expected, `${value}`);
        const output = convert(value as Integer);
        if (output !== (Number(output) | 0)) reader.charge(Cost.Number * 2);
        return output;
      },
    writer: () => (value, writer) =>
      accepts(value) ? writer.integer(value) : failValue(writer, node, value),
  };
  return node;
}

/** Decodes to a bigint, however small. */
export const uint64: () => Schema<bigint, number | bigint> = (surplus?: unknown) =>
  define(wideNode(0n, 2n ** 64n - 1n, 'a uint64', BigInt), surplus);

/** Decodes to a bigint, however small. */
export const int64: () => Schema<bigint, number | bigint> = (surplus?: unknown) =>
  define(wideNode(-(2n ** 63n), 2n ** 63n - 1n, 'an int64', BigInt), surplus);

const narrow = (value: Integer) =>
  typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;

/** An integer: a number when it is safe, else a bigint. Beyond 64 bits it needs a codec that has bignums. */
export const anyInt: () => Schema<number | bigint> = (surplus?: unknown) => {
  const node = wideNode(-(2n ** 64n), 2n ** 64n - 1n, 'an integer', narrow);
  const { accepts: fitsHead, grade } = node as Required<Node>;
  const bignums: Partial<Node> = {
    structure: { is: 'anyInt' },
    readsAsCodec: (initial) => initial >> 5 <= Major.Negative,
    accepts: (value) => typeof value === 'bigint' || fitsHead(value),
    // Whether a codec has bignums is not known here, so any other member that holds one comes first.
    grade: (value, grades) => (fitsHead(value) ? grade(value, grades) : converted),
    validate: (value: Integer, validator) =>
      fitsHead(value) ? narrow(value) : validator.report(mismatchMessage(node.expected, value)),
    writer({ config }) {
      const hasBignums = config.types.has(BigInt.prototype);
      return (value, writer) => {
        if (fitsHead(value)) writer.integer(value as Integer);
        else if (hasBignums && typeof value === 'bigint') writer.value(value);
        else failValue(writer, node, value);
      };
    },
  };
  return define(Object.assign(node, bignums), surplus);
};
