import type { Config, WriteItem } from '@cborkit/core';
import { Initial, Major } from '@cborkit/core/kit';
import { usualSimples } from './child.js';
import { asJsonInteger } from './facets.js';
import { isPlainKey, notLiteral, readLiteral } from './keys.js';
import { describe, failFound, failValue } from './mismatch.js';
import type { Kind, Node } from './node.js';
import { readOther } from './other.js';
import { Spellings } from './patterns.js';
import { complete, define, failSchema, refuseOptions, type Schema } from './schema.js';
import { textWriter } from './strings.js';
import { transform } from './wrappers.js';

export type Literal = string | number | boolean | null | undefined;

/** Whether false, true, null and undefined have their usual bytes, so that the codec need not be asked. */
export const hasUsualSimples = (config: Config): boolean => !config.simples.slice(20, 24).some(Boolean);

function simpleWriter(config: Config): WriteItem {
  if (!hasUsualSimples(config)) return (value, writer) => writer.value(value);
  return (value, writer) =>
    writer.byte(
      value
        ? Initial.True
        : value === false
          ? Initial.False
          : value === null
            ? Initial.Null
            : Initial.Undefined,
    );
}

function kindOf(value: unknown): Kind {
  if (typeof value === 'string') return 'text';
  if (Number.isSafeInteger(value)) return 'integer';
  if (value == null || typeof value === 'boolean') return 'simple';
  failSchema(
    `literal: expected text, a safe integer, a boolean, null or undefined, found ${describe(value)}`,
  );
}

export function literalNode(values: readonly unknown[]): Node {
  if (!values.length) failSchema('literal: expected at least one value');
  const allowed = new Set(values);
  const listed = values.slice(0, 12).map(describe).join(' or ');
  const node: Node = {
    expected: values.length > 12 ? `${listed} or ...` : listed,
    kinds: [...new Set(values.map(kindOf))],
    structure: { is: 'literal', values },
    accepts: (value) => allowed.has(value),
    readsAsCodec: (initial, config) =>
      initial < 24
        ? allowed.has(initial)
        : initial >= Initial.False &&
          initial <= Initial.Undefined &&
          allowed.has(usualSimples[initial - Initial.False]) &&
          hasUsualSimples(config),
    reader({ config }) {
      const spellings = new Spellings<unknown>();
      return function read(reader): unknown {
        const start = reader.offset;
        const known = spellings.find(reader, start);
        if (known) {
          reader.start = reader.take(known.pattern.size);
          return known.value;
        }
        const initial = reader.peek();
        const value = initial >> 5 === Major.Tag ? notLiteral : readLiteral(reader);
        if (value === notLiteral) return readOther(reader, node, read);
        if (allowed.has(value)) {
          // The schema's own string is kept, and not one that holds on to a piece of the input.
          if (isPlainKey(initial) && !config.read.string)
            spellings.learn(reader, start, values[values.indexOf(value)] || value);
          return value;
        }
        const integer = asJsonInteger(reader, value);
        return allowed.has(integer) ? integer : failFound(reader, node.expected, describe(value));
      };
    },
    writer({ config }, place) {
      const writeText = textWriter(config, place);
      const writeSimple = simpleWriter(config);
      return (value, writer) => {
        if (!allowed.has(value)) failValue(writer, node, value);
        if (typeof value === 'string') writeText(value, writer);
        else if (typeof value === 'number') writer.integer(value);
        else writeSimple(value, writer);
      };
    },
  };
  return complete(node);
}

/** Exactly one of the given values. */
export const literal = <const Values extends readonly [Literal, ...Literal[]]>(
  ...values: Values
): Schema<Values[number]> => define(literalNode(values));

export const nullValue: () => Schema<null> = (surplus?: unknown) => define(literalNode([null]), surplus);

/** One of a list of values; or, given an object, one of its names, each written as its value. */
export function enumeration<const Value extends Literal>(values: readonly Value[]): Schema<Value>;
export function enumeration<const Name extends string>(codes: Readonly<Record<Name, Literal>>): Schema<Name>;
export function enumeration(choices: object, surplus?: unknown): Schema {
  refuseOptions(surplus);
  if (Array.isArray(choices)) return define(literalNode([...choices]));
  if (typeof choices !== 'object' || !choices) failSchema('enum: expected an array or an object');
  const codes = new Map<unknown, unknown>(Object.entries(choices));
  const names = new Map([...codes].map(([name, code]) => [code, name]));
  if (names.size < codes.size) failSchema('enum: two names have one value');
  const { expected, accepts } = literalNode([...codes.keys()]);
  return transform(define(literalNode([...names.keys()])), {
    expected,
    test: accepts,
    decode: (code) => names.get(code),
    encode: (name) => codes.get(name),
  });
}

export function boolean(): Schema<boolean> {
  const node: Node = {
    expected: 'a boolean',
    kinds: ['simple'],
    structure: { is: 'boolean' },
    accepts: (value) => typeof value === 'boolean',
    readsAsCodec: (initial, config) => (initial | 1) === Initial.True && hasUsualSimples(config),
    reader({ config }) {
      const isUsual = hasUsualSimples(config);
      return function read(reader): unknown {
        const initial = reader.peek();
        if ((initial | 1) !== Initial.True || !isUsual) return readOther(reader, node, read);
        reader.offset++;
        return initial === Initial.True;
      };
    },
    writer({ config }) {
      const write = simpleWriter(config);
      return (value, writer) =>
        typeof value === 'boolean' ? write(value, writer) : failValue(writer, node, value);
    },
  };
  return define(node, arguments[0]);
}
