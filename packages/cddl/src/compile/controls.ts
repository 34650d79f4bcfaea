import { ConfigError } from '@cborkit/core';
import { fromUtf8, toUtf8 } from '@cborkit/core/kit';
import { closest, schemaError } from '../error.js';
import { type Integer, leavesOf, type Site, type Type } from '../model.js';
import { pattern } from '../regexp/automaton.js';
import type { Control, Value } from '../syntax/tree.js';
import type { Compiler, Scope } from './compiler.js';
import {
  anyOf,
  bignums,
  boundsOf,
  floats,
  intersect,
  ints,
  never,
  nextFloat,
  valuesOf,
  valueType,
} from './scalars.js';

const supported = 'size bits regexp cbor cborseq within and lt le gt ge eq ne default plus cat det feature';
// Registered with IANA, or in wide use. A schema that has one is sound, though it cannot be checked here.
const others =
  'abnf abnfb pcre sdnv sdnvseq oid b64u b64c b64u-sloppy b64c-sloppy hex hexlc hexuc b32 h32 b45 base10 printf json join';
const maxConstants = 1000;
const maxStringSize = 1e6;

/** The type that a control operator of RFC 8610 or RFC 9165 makes. */
export function controlType(compiler: Compiler, control: Control, scope: Scope, at: Site): Type {
  const { operator } = control;
  const { skipControls, disabledFeatures } = compiler.options;
  const target = compiler.type(control.target, scope);
  const controller = () => compiler.type(control.controller, scope);
  const isSkipped = skipControls === true || (skipControls || []).includes(operator);
  const fail = (needs: string): never => {
    throw schemaError('invalid-control', `.${operator} needs ${needs}`, at);
  };
  const single = () => {
    const values = valuesOf(controller());
    return values?.length === 1 ? values[0] : undefined;
  };
  const restrict = (...allowed: Type[]) => {
    const type = intersect(target, anyOf(allowed, at), at);
    if (!leavesOf(type).length && leavesOf(target).length) {
      compiler.warn(schemaError('matches-nothing', `nothing of this type passes .${operator}`, at));
    }
    return type;
  };

  switch (operator) {
    case 'size':
    case 'bits': {
      const bounds = (boundsOf(controller()) ?? fail('integers')).map(({ min, max }) => ({
        min: Number(min),
        max: max > Number.MAX_SAFE_INTEGER ? Infinity : Number(max),
      }));
      if (operator === 'bits') return restrict({ kind: 'bits', at, allowed: bounds });
      const widest = bounds.reduce((most, { max }) => Math.max(most, Math.min(max, 8)), -1);
      return restrict(
        ...bounds.map((size): Type => ({ kind: 'bytes', at, ...size })),
        ...bounds.map((size): Type => ({ kind: 'text', at, ...size, pattern: undefined })),
        ...(widest < 0 ? [] : ints(0, 256n ** BigInt(widest) - 1n, at)),
      );
    }
    case 'regexp': {
      const source = single();
      if (typeof source !== 'string') return fail('one text string');
      if (/^\^|[^\\]\$$/.test(source)) {
        compiler.warn(schemaError('literal-anchor', 'in a .regexp, ^ and $ are ordinary characters', at));
      }
      try {
        return restrict({ kind: 'text', at, min: 0, max: Infinity, pattern: pattern(source) });
      } catch (error) {
        if (!(error instanceof ConfigError) || error.code !== 'unsupported-control') throw error;
        if (isSkipped) return target;
        throw schemaError('unsupported-control', error.message, at);
      }
    }
    case 'cbor':
    case 'cborseq':
      return restrict(
        compiler.enclose(
          { kind: 'embedded', at, content: never(at), isSequence: operator === 'cborseq' },
          controller,
        ),
      );
    case 'and':
    case 'within':
      return restrict(controller());
    case 'lt':
    case 'le':
    case 'gt':
    case 'ge': {
      const bound = single();
      return isNumeric(bound) ? restrict(...compared(operator, bound, at)) : fail('one number');
    }
    case 'eq':
    case 'ne': {
      const value = single();
      const equal = isNumeric(value) ? anyOf(compared('eq', value, at), at) : controller();
      if (operator === 'eq') return restrict(equal);
      if (isNumeric(value) && leavesOf(target).every(({ kind }) => kind === 'int')) {
        return restrict(...compared('lt', value, at), ...compared('gt', value, at));
      }
      return { kind: 'both', at, type: target, other: equal, isNegated: true };
    }
    case 'default':
      controller();
      return target;
    case 'feature': {
      const [first] = leavesOf(controller());
      const name = first?.kind === 'array' ? compiler.firstElement(first) : first;
      const isOff = name && valuesOf(name)?.some((value) => disabledFeatures?.includes(value as string));
      return isOff ? never(at) : target;
    }
    case 'plus':
    case 'cat':
    case 'det': {
      const needs = operator === 'plus' ? 'numbers' : 'strings that make valid text';
      const [left, right] = [target, controller()].map((side) => valuesOf(side) ?? fail(needs));
      if (left.length * right.length > maxConstants) fail(`at most ${maxConstants} pairs of values`);
      const combine = (a: Value, b: Value) =>
        operator === 'plus' ? add(a, b) : join(a, b, operator === 'det');
      const results = left.flatMap((a) => right.map((b) => combine(a, b) ?? fail(needs)));
      const size = results.reduce((sum: number, value) => sum + (isNumeric(value) ? 0 : value.length), 0);
      if (size > maxStringSize) fail(`a result of at most ${maxStringSize} bytes`);
      return anyOf(
        results.map((value) => valueType(value, at)),
        at,
      );
    }
  }
  if (isSkipped) return target;
  if (others.split(' ').includes(operator)) {
    throw schemaError(
      'unsupported-control',
      `the control .${operator} is not supported; skipControls ignores it`,
      at,
    );
  }
  const suggestion = closest(operator, supported.split(' '));
  throw schemaError(
    'unknown-control',
    `the control .${operator} is unknown`,
    at,
    suggestion && `.${suggestion}`,
  );
}

const isNumeric = (value: unknown): value is bigint | number =>
  typeof value === 'bigint' || typeof value === 'number';

/** The numbers of every kind that stand in a relation to `bound`. */
function compared(relation: 'lt' | 'le' | 'gt' | 'ge' | 'eq', bound: bigint | number, at: Site): Type[] {
  const float = Number(bound);
  const round = (way: (value: number) => number, step: bigint): Integer =>
    typeof bound === 'bigint' ? bound + step : Number.isFinite(bound) ? BigInt(way(bound)) + step : bound;
  let [min, max, floatMin, floatMax]: [Integer, Integer, number, number] = [
    -Infinity,
    Infinity,
    -Infinity,
    Infinity,
  ];
  if (relation === 'gt')
    [min, floatMin] = [round(Math.floor, 1n), float > bound ? float : nextFloat(float, 1)];
  else if (relation[0] !== 'l')
    [min, floatMin] = [round(Math.ceil, 0n), float < bound ? nextFloat(float, 1) : float];
  if (relation === 'lt')
    [max, floatMax] = [round(Math.ceil, -1n), float < bound ? float : nextFloat(float, -1)];
  else if (relation[0] !== 'g')
    [max, floatMax] = [round(Math.floor, 0n), float > bound ? nextFloat(float, -1) : float];
  return [...ints(min, max, at), floats(floatMin, floatMax, at), ...bignums(min, max, at)];
}

function add(target: Value, controller: Value): Value | undefined {
  if (!isNumeric(target) || !isNumeric(controller)) return undefined;
  if (typeof target === 'number') return target + Number(controller);
  if (typeof controller === 'bigint') return target + controller;
  return Number.isFinite(controller) ? target + BigInt(Math.floor(controller)) : undefined;
}

function join(target: Value, controller: Value, isDedented: boolean): Value | undefined {
  if (isNumeric(target) || isNumeric(controller)) return undefined;
  const [first, second] = [target, controller].map((side) => {
    const bytes = typeof side === 'string' ? (toUtf8(side) as Uint8Array) : side;
    return isDedented ? dedent(bytes) : bytes;
  });
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return typeof target === 'string' ? fromUtf8(joined) : joined;
}

function dedent(bytes: Uint8Array): Uint8Array {
  const lines = Array.from(bytes, (byte) => String.fromCharCode(byte))
    .join('')
    .split('\n');
  const indentOf = (line: string) => line.search(/[^ ]|$/);
  const least = lines.reduce(
    (min, line) => (/[^ \r]/.test(line) ? Math.min(min, indentOf(line)) : min),
    Infinity,
  );
  const text = lines.map((line) => line.slice(Math.min(least, indentOf(line)))).join('\n');
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
