import { type Config, checkOptions, type Reader, type ReadItem, type WriteItem } from '@cborkit/core';
import { Cost } from '@cborkit/core/kit';
import { emptyArray } from './child.js';
import { converted, exact, opaque, unfit } from './grade.js';
import { describe, failFound, failValue } from './mismatch.js';
import type { Kind, Node } from './node.js';
import { isMap, isObject, mapAt } from './objects.js';
import { define, failSchema, isFunction, type Schema } from './schema.js';

/** Whether a codec is likely to give a part of a value back in another form. `known` has the earlier answers. */
function changesForm(value: unknown, known: Map<unknown, number>): boolean {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value));
  if (!(Array.isArray(value) || isObject(value) || isMap(value))) return false;
  if (!known.has(value)) {
    known.set(value, opaque);
    const becomesObject = isMap(value) && [...value.keys()].every((key) => typeof key === 'string');
    const parts = isMap(value) ? [...value.values()] : Object.values(value);
    if (becomesObject || parts.some((part) => changesForm(part, known))) known.set(value, converted);
  }
  return known.get(value) === converted;
}

/** Counts a value that a user's function made. Its size is not known, so it counts as one instance. */
export function charged<Value>(reader: Reader, value: Value): Value {
  if (Object(value) === value) reader.charge(Cost.Instance);
  return value;
}

/** Whatever the codec makes of an item. */
export function any(): Schema<unknown> {
  const node: Node = {
    expected: 'any item',
    kinds: ['any'],
    accepts: () => true,
    grade: (value, grades) => (changesForm(value, mapAt(grades, node)) ? converted : opaque),
    // An empty array is left out because the codec's hooks have to see it.
    readsAsCodec: (initial) => initial !== emptyArray,
    reader: () => (reader) => reader.value(),
    writer({ config }, place) {
      const { key } = config.write;
      if (place !== 'key' || !key) return (value, writer) => writer.value(value);
      return (value, writer) => (typeof value === 'string' ? key(value, writer) : writer.value(value));
    },
  };
  return define(node, arguments[0]);
}

/**
 * An instance of a class that one of the codec's extensions reads and writes, such as `Date`.
 *
 * @param type The class.
 * @example
 * s.bind(s.struct({ at: s.instance(Date) }), standardCodec);
 */
export function instance<Value>(type: abstract new (...values: never[]) => Value): Schema<Value> {
  if (!isFunction(type)) failSchema('instance: expected a class');
  const node: Node = {
    expected: `an instance of ${type.name}`,
    kinds: ['any'],
    accepts: (value) => value instanceof type,
    reader: () => (reader) => {
      const start = reader.offset;
      const value = reader.value();
      if (value instanceof type) return value;
      failFound(reader, node.expected, describe(value), start);
    },
    writer: () => (value, writer) =>
      value instanceof type ? writer.value(value) : failValue(writer, node, value),
  };
  return define(node, arguments[1]);
}

export interface Custom<Value> {
  /** Completes the sentence "expected ...". */
  expected: string;
  /** The kinds of item that it reads, for a union. Default: any that no other member reads. */
  kinds?: readonly Exclude<Kind, 'any' | 'tag'>[];
  /** Whether `write` takes a value. */
  test(value: unknown): boolean;
  /**
   * What is wrong inside a value that passes `test`, if anything. Standard Schema validation reports it,
   * and a union looks for another member. It does not run before `write`.
   */
  check?(value: unknown): { readonly message: string; readonly path: readonly unknown[] } | undefined;
  /** Prepares the functions for a codec. To use a schema inside, `bind` it to `codec`. */
  bind(codec: { readonly config: Config }): { read: ReadItem<Value>; write: WriteItem<Value> };
}

const customKinds = ['integer', 'float', 'bytes', 'text', 'array', 'map', 'simple'];

/** A schema made from functions on the core's reader and writer. */
export function custom<Value>(definition: Custom<Value>): Schema<Value> {
  const { expected, kinds, test, check, bind } = checkOptions('custom', definition, {
    expected: (value) => typeof value === 'string',
    kinds: (kinds) => Array.isArray(kinds) && kinds.every((kind) => customKinds.includes(kind)),
    test: isFunction,
    check: isFunction,
    bind: isFunction,
  });
  if (!expected || !test || !bind) failSchema('custom: give expected, test and bind');
  const node: Node = {
    expected,
    kinds: kinds ?? ['any'],
    accepts: test,
    grade: (value) => (check?.(value) ? unfit : exact),
    validate(value, validator) {
      const fault = check?.(value);
      if (fault) validator.report(fault.message, ...fault.path);
      return value;
    },
    admits: () => true,
    reader({ config }) {
      const { read } = bind({ config });
      return function readCustom(reader): unknown {
        // One that names its kinds does not expect a tag, and one that does not may want to see it.
        const follow = kinds && reader.reference();
        return follow ? follow(readCustom) : charged(reader, read(reader));
      };
    },
    writer({ config }) {
      const { write } = bind({ config });
      return (value, writer) =>
        test(value) ? write(value as Value, writer) : failValue(writer, node, value);
    },
  };
  return define(node);
}
