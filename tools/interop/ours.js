import { createCodec, Float, Simple, Tagged, Writer, writeSelf } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { bignums, dates } from '@cborkit/tags';
import { contains, floatItem, fromHex, toHex } from './items.js';
import { toItem, toValue } from './js-values.js';

class Verbatim {
  constructor(bytes) {
    this[writeSelf] = (writer) => writer.raw(bytes);
  }
}

const model = {
  float: (number) => new Float(number),
  simple: (number) => new Simple(number),
  tag: (number, content) => new Tagged(number, content),
  raw: (bytes) => new Verbatim(bytes),
  describe(value, inner) {
    if (value instanceof Float) return floatItem(value.value);
    return value instanceof Simple ? ['simple', value.value] : ['tag', `${value.tag}`, inner(value.value)];
  },
};

const plain = createCodec({ extensions: [bignums(), dates()] });
const boxed = plain.extend({ floats: 'boxed' });
const sorted = Object.fromEntries(
  /** @type {const} */ (['bytewise', 'length-first']).map((keyOrder) => [
    keyOrder,
    plain.extend({ extensions: [deterministic({ keyOrder })] }),
  ]),
);

/** An item as cborkit writes it, in hex: plainly, or deterministically in the given key order. */
export function write(item, keyOrder) {
  const codec = sorted[keyOrder] ?? plain;
  const value = toValue(item, model);
  if (!contains(item, ([kind]) => kind === 'raw')) return toHex(codec.encode(value));
  // Raw parts foretell a peer's departure from the deterministic form, which `encode` would refuse.
  const writer = new Writer(codec.config);
  writer.value(value);
  return toHex(writer.finish());
}

/** What cborkit reads with boxed floats, which tell 1.0 from 1. */
export const read = (hex) => toItem(boxed.decode(fromHex(hex)), model);

/** What cborkit reads with its default options. */
export const readAsNumbers = (hex) => toItem(plain.decode(fromHex(hex)), model);
