import { ConfigError } from '@cborkit/core';
import { blankObject } from '@cborkit/core/kit';
import type { Node } from './node.js';
import { type StandardProps, standardProps } from './standard.js';

/** A destination: `Output` is what it decodes to, and `Input` what it can encode. */
export interface Schema<Output = unknown, Input = Output> {
  readonly '~standard': StandardProps<Output, Input>;
}

/** What a schema decodes to. */
export type Infer<Of extends Schema> = NonNullable<Of['~standard']['types']>['output'];

/** What a schema can encode: `Infer`, where fields with defaults are optional and a number may stand for a bigint. */
export type InferInput<Of extends Schema> = NonNullable<Of['~standard']['types']>['input'];

/** Cuts a node off from `Object.prototype`, so that a part that it lacks is never found there. */
export const complete = (node: Node): Node => Object.setPrototypeOf(node, blankObject());

/** Refuses the argument after a function's last. An index, as `Array.prototype.map` passes it, does no harm. */
export function refuseOptions(surplus: unknown): void {
  if (Object(surplus) === surplus) failSchema('too many arguments: this takes no options', 'unknown-option');
}

export function define<Output, Input = Output>(node: Node, surplus?: unknown): Schema<Output, Input> {
  refuseOptions(surplus);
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
