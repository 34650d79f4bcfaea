import { isPlain, printable, toHex } from '@cborkit/core/kit';
import { type Bounds, type Integer, maxUint, minInt, type Type } from './model.js';

const maxListed = 6;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A short form of a value, safe to put in a message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string')
    return printable(JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value));
  if (typeof value === 'bigint') return BigInt.asIntN(128, value) === value ? `${value}` : 'a huge integer';
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object' || !value) return `${value}`;
  if (value instanceof Uint8Array) return counted(value.length, 'byte');
  if (Array.isArray(value)) return `an array of ${counted(value.length, 'element')}`;
  if (value instanceof Map) return 'a Map';
  return isPlain(Object.getPrototypeOf(value)) ? 'an object' : 'an instance of a class';
}

const span = ({ min, max }: Bounds<Integer>): string =>
  min === max
    ? `${min}`
    : max === Infinity
      ? `at least ${min}`
      : min === -Infinity
        ? `at most ${max}`
        : `${min} to ${max}`;

const sized = (size: Bounds): string => `${span(size)} byte${size.min === 1 && size.max === 1 ? '' : 's'}`;

const isUnbounded = ({ min, max }: Bounds<Integer>) => min <= 0 && max === Infinity;

/** Completes the sentence "expected ...". */
export function describeType(type: Type): string {
  return describeTypes([type]);
}

export function describeTypes(types: readonly Type[]): string {
  const words = new Map<string, Set<string>>();
  const seen = new Set<Type>();
  const add = (type: Type, name?: string): void => {
    if (seen.has(type)) return;
    seen.add(type);
    if (type.kind === 'rule') add(type.body(), name ?? type.name);
    else if (type.kind === 'choice') for (const option of type.options) add(option);
    else if (type.kind === 'boxed') add(type.type, name);
    else if (type.kind === 'both' && !type.isNegated && type.other.kind !== 'bits') add(type.type, name);
    else {
      // Tags, arrays and maps are each listed once, with the numbers or rules behind them.
      const detail =
        type.kind === 'tag' ? span(type) : type.kind === 'array' || type.kind === 'map' ? name : undefined;
      const word = type.kind === 'tag' ? 'tag' : describeLeaf(type);
      const details = words.get(word) ?? new Set();
      words.set(word, detail === undefined ? details : details.add(detail));
    }
  };
  for (const type of types) add(type);
  const listed = [...words].map(([word, details]) =>
    !details.size
      ? word
      : word === 'tag' && details.size === 1
        ? `tag ${list([...details])}`
        : `${word === 'tag' ? 'a tag' : word} (${list([...details])})`,
  );
  return list(listed);
}

function list(listed: string[]): string {
  if (listed.length > maxListed + 1)
    listed.splice(maxListed, Infinity, `one of ${listed.length - maxListed} others`);
  const last = listed.pop() ?? 'nothing (the type is empty)';
  return listed.length ? `${listed.join(', ')} or ${last}` : last;
}

function describeLeaf(type: Type): string {
  switch (type.kind) {
    case 'int':
      if (type.max === maxUint && type.min === minInt) return 'an integer';
      if (type.max === maxUint)
        return type.min === 0 ? 'an unsigned integer' : `an integer of at least ${type.min}`;
      if (type.min === minInt)
        return type.max === -1 ? 'a negative integer' : `an integer of at most ${type.max}`;
      return `an integer from ${span(type)}`;
    case 'float':
      return `a float${type.width < 64 ? type.width : ''}${type.nan ? '' : ` (${span(type)})`}`;
    case 'text': {
      const matching = type.pattern ? ` that matches ${describeValue(type.pattern.source)}` : '';
      return `text${isUnbounded(type) ? '' : ` of ${sized(type)}`}${matching}`;
    }
    case 'bytes':
      return isUnbounded(type) ? 'bytes' : sized(type);
    case 'literal':
      return type.value instanceof Uint8Array
        ? `h'${toHex(type.value.subarray(0, 32))}${type.value.length > 32 ? '...' : ''}'`
        : describeValue(type.value);
    case 'simple':
      return `simple value ${span(type)}`;
    case 'bits':
      return `no bits but ${type.allowed.slice(0, 24).map(span).join(', ')}`;
    case 'bignum':
      return `a bignum (tag ${type.tag})`;

    case 'embedded':
      return type.isSequence ? 'bytes that hold a CBOR sequence' : 'bytes that hold CBOR';
    case 'both':
      return type.isNegated
        ? `anything but ${describeType(type.other)}`
        : `${describeType(type.type)} with ${describeType(type.other)}`;
    default:
      return type.kind === 'array' ? 'an array' : type.kind === 'map' ? 'a map' : 'any item';
  }
}
