import { type CborError, ConfigError, checkOptions, type Extensions, type Options } from '@cborkit/core';
import { isHex } from './hex.js';

/** A value and its bytes. */
export interface Example {
  value: unknown;
  /** The item as hex. Spaces are allowed. */
  hex: string;
  /** For an example that holds in one direction, such as a second form that is only read. */
  only?: 'encode' | 'decode';
}

interface Refusal {
  /** The class of the error. */
  error: new (
    message: string,
  ) => CborError;
  code?: string;
}

/** An item that must not decode. */
export interface RefusedInput extends Refusal {
  hex: string;
}

/** A value that must not encode. */
export interface RefusedValue extends Refusal {
  value: unknown;
}

/** What an extension is meant to do. */
export interface ExtensionSpec {
  /** Makes the extension or preset. It is called many times. */
  extension: () => Extensions;
  /** At least one. Under a tag, each kind of content that no example shows must be refused. */
  examples: readonly Example[];
  refuses?: readonly (RefusedInput | RefusedValue)[];
  /** The tags that take content of any kind. */
  anyContent?: readonly (number | bigint)[];
  /** Extensions that it must work beside, before or after each. */
  beside?: readonly Extensions[];
  /** The same extension made with other options, which must not affect this one. */
  variants?: readonly (() => Extensions)[];
  /** Whether it is meant to replace what other extensions claim. */
  overrides?: boolean;
  /** Options for every codec that the checks make. */
  options?: Options;
}

const isFunction = (value: unknown) => typeof value === 'function';

function need(condition: unknown, message: string): void {
  if (!condition) throw new ConfigError(`testkit: ${message}`, { code: 'invalid-option' });
}

/** A misspelt or missing field would turn a check off, so it is an error. The copy inherits nothing. */
export function validateSpec(given: ExtensionSpec): ExtensionSpec {
  const spec = checkOptions('testkit', given, {
    extension: () => true,
    examples: Array.isArray,
    refuses: Array.isArray,
    anyContent: Array.isArray,
    beside: Array.isArray,
    variants: (value) => Array.isArray(value) && value.every(isFunction),
    overrides: [true, false],
    options: (value) => typeof value === 'object',
  });
  need(isFunction(spec.extension), 'extension must be a function that makes the extension');
  need(spec.examples?.length, 'give at least one example');
  const examples = spec.examples.map((each) => {
    const example = checkOptions('testkit example', each, {
      value: () => true,
      hex: isHex,
      only: ['encode', 'decode'],
    });
    need('value' in example && example.hex, 'an example needs value and hex');
    return example;
  });
  const refuses = spec.refuses?.map((each) => {
    const refusal = checkOptions('testkit refusal', each, {
      value: () => true,
      hex: isHex,
      error: isFunction,
      code: (value) => typeof value === 'string',
    });
    need(refusal.error && 'value' in refusal !== 'hex' in refusal, 'a refusal needs error, and value or hex');
    return refusal;
  });
  return Object.assign(spec, { examples, refuses });
}
