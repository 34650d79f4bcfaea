// Items to and from JavaScript values. `model` says how a library holds what JavaScript lacks:
//   float(number), simple(number), raw(bytes) and tag(number, content) make such a value;
//   describe(value, toItem) turns one back into an item.
import { floatItem, floatOf, fromHex, intItem, toHex } from './items.js';

const standardSimples = [false, true, null, undefined];

const isWhole = (number) => Number.isSafeInteger(number) && !Object.is(number, -0);

const narrow = (digits) => (Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits));

export function toValue(item, model) {
  const [kind, first, second] = item;
  const inner = (child) => toValue(child, model);
  switch (kind) {
    case 'int':
      return narrow(first);
    case 'float':
      return model.float && isWhole(floatOf(item)) ? model.float(floatOf(item)) : floatOf(item);
    case 'text':
      return first;
    case 'bytes':
      return fromHex(first);
    case 'time':
      return new Date(first);
    case 'array':
      return first.map(inner);
    case 'map': {
      const entries = first.map((entry) => entry.map(inner));
      return first.every(([key]) => key[0] === 'text') ? Object.fromEntries(entries) : new Map(entries);
    }
    case 'raw':
      return model.raw(fromHex(first));
    case 'tag':
      return model.tag(narrow(first), inner(second));
  }
  if (first >= 20 && first < 24) return standardSimples[first - 20];
  if (!model.simple) throw new Error('no value stands for this simple value');
  return model.simple(first);
}

export function toItem(value, model) {
  const inner = (child) => toItem(child, model);
  if (standardSimples.includes(value)) return ['simple', 20 + standardSimples.indexOf(value)];
  if (typeof value === 'bigint' || isWhole(value)) return intItem(value);
  if (typeof value === 'number') return floatItem(value);
  if (typeof value === 'string') return ['text', value];
  if (value instanceof Uint8Array) return ['bytes', toHex(value)];
  if (value instanceof Date) return ['time', value.getTime()];
  if (Array.isArray(value)) return ['array', value.map(inner)];
  if (value instanceof Map) return ['map', [...value].map((entry) => entry.map(inner))];
  if (Object.getPrototypeOf(value) === Object.prototype) return inner(new Map(Object.entries(value)));
  return model.describe(value, inner);
}

/** What becomes of a part of an item when it is held as a JavaScript number. */
export const wholeFloatAsInteger = (part) =>
  part[0] === 'float' && isWhole(floatOf(part)) ? intItem(floatOf(part)) : part;
