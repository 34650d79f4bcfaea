import { equal } from '../equal.js';
import { inputsOf, valuesOf, type Workload } from '../workloads/workload.js';

export type Direction = 'encode' | 'decode';

/** What is timed: one pass calls `run` on each input. */
export interface Task {
  inputs: unknown[];
  run(input: unknown, index: number): unknown;
}

export interface Entry extends Partial<Record<Direction, Task>> {
  /** The CBOR that encoding made, for the main process to check with a decoder of its own. */
  outputs?: Uint8Array[];
}

/** Loads one library, checks its results on a workload, and returns what to time. */
export type Contender = (workload: Workload) => Promise<Entry>;

export interface Codec {
  encode(value: unknown): Uint8Array;
  decode(bytes: Uint8Array): unknown;
}

export function expectEqual(actual: unknown, expected: unknown): void {
  if (!equal(actual, expected)) throw new Error('changes the data');
}

/** Enters a codec; or several, which take the items in turn. */
export function codecEntry(workload: Workload, ...codecs: Codec[]): Entry {
  const [only] = codecs;
  const encode = codecs[1]
    ? (value: unknown, index: number) => codecs[index % codecs.length].encode(value)
    : (value: unknown) => only.encode(value);
  const decode = codecs[1]
    ? (bytes: Uint8Array, index: number) => codecs[index % codecs.length].decode(bytes)
    : (bytes: Uint8Array) => only.decode(bytes);
  const inputs = inputsOf(workload);
  const decoded = inputs.map(decode);
  // Each library has its own classes for tags, so there it encodes what it decoded.
  const values = valuesOf(workload) ?? decoded;
  if (values !== decoded) expectEqual(decoded, values);
  return {
    encode: { inputs: values, run: encode },
    decode: { inputs, run: decode },
    outputs: values.map(encode),
  };
}
