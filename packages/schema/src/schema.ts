import { ConfigError, checkOptions, type OptionRule } from '@cborkit/core';
import type { Node } from './node.js';
import { setOwn } from './objects.js';
import { type StandardProps, standardProps } from './standard.js';

/** A destination: `Output` is what it decodes to, and `Input` what it can encode. */
export interface Schema<Output = unknown, Input = Output> {
  readonly '~standard': StandardProps<Output, Input>;
}

/** What a schema decodes to. */
export type Infer<Of extends Schema> = NonNullable<Of['~standard']['types']>['output'];

/** What a schema can encode: `Infer`, where fields with defaults are optional and a number may stand for a bigint. */
export type InferInput<Of extends Schema> = NonNullable<Of['~standard']['types']>['input'];

const optionalParts =
  'expectedValue kinds members converts structure empty admits fits grade resembles validate';

/** Gives a node each part that it lacks as `undefined`, so that none is looked up on `Object.prototype`. */
export function complete(node: Node): Node {
  for (const name of optionalParts.split(' '))
    if (!Object.hasOwn(node, name)) setOwn(node as never, name, undefined);
  return node;
}

export function define<Output, Input = Output>(node: Node): Schema<Output, Input> {
  return Object.freeze(Object.assign(complete(node), { '~standard': standardProps<Output, Input>(node) }));
}

export function nodeOf(schema: unknown, owner: string): Node {
  if (typeof (schema as Node | undefined)?.reader !== 'function') failSchema(`${owner}: expected a schema`);
  return schema as Node;
}

export function failSchema(message: string, code = 'invalid-schema'): never {
  throw new ConfigError(message, { code });
}

export const isFunction = (value: unknown): boolean => typeof value === 'function';

export const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

/** Checks options, and returns them on no prototype, so that a polluted one adds none. */
export function optionsOf<Options extends object>(
  owner: string,
  options: Options,
  rules: Record<string, OptionRule>,
): Options {
  checkOptions(owner, options, rules);
  return Object.assign(Object.create(null), options);
}
