import { type Codec, createCodec, type Extensions } from '@cborkit/core';
import { fromHex, toHex } from './hex.js';
import { render } from './inspect.js';
import type { Example, ExtensionSpec } from './spec.js';

/** A codec with the spec's options, and by default with a new copy of its extension. */
export const codecOf = (spec: ExtensionSpec, extensions: Extensions = spec.extension()): Codec =>
  createCodec({ ...spec.options, extensions });

/** An example with its bytes in both forms. */
export interface Sample {
  value: unknown;
  bytes: Uint8Array;
  hex: string;
  only?: Example['only'];
}

/** The examples that hold in a direction, each with bytes of its own. */
export const samples = (spec: ExtensionSpec, direction?: 'encode' | 'decode'): Sample[] =>
  spec.examples
    .filter(({ only }) => !direction || !only || only === direction)
    .map(({ value, hex, only }) => ({ value, only, bytes: fromHex(hex), hex: toHex(fromHex(hex)) }));

export function fail(message: string, cause?: unknown): never {
  throw new Error(message, cause === undefined ? undefined : { cause });
}

export function expectSame(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) fail(`${what} gave ${actual}, not ${expected}`);
}

/** Runs a step that must succeed. */
export function attempt<Result>(what: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    fail(`${what} threw ${error}`, error);
  }
}

/** Runs a step that must throw, and returns the error. */
export function errorOf(what: string, step: () => unknown, advice = ''): unknown {
  let result: unknown;
  try {
    result = step();
  } catch (error) {
    return error;
  }
  fail(`${what} gave ${render(result)}, not an error${advice}`);
}

/** Holds a codec to every example. `when` tells the reader of a failure what came before. */
export function expectExamples(spec: ExtensionSpec, codec: Codec, when = ''): void {
  for (const { value, hex } of samples(spec, 'encode')) {
    const what = `${when}encoding ${render(value)}`;
    expectSame(what, toHex(attempt(what, () => codec.encode(value))), hex);
  }
  for (const { value, bytes, hex } of samples(spec, 'decode')) {
    const what = `${when}decoding ${hex}`;
    expectSame(what, render(attempt(what, () => codec.decode(bytes))), render(value));
  }
}
