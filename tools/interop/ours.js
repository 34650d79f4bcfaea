import { createCodec, Float, Simple, Tagged, writeSelf } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { bignums, dates } from '@cborkit/tags';
import { floatItem, fromHex, toHex } from './items.js';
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
export const write = (item, keyOrder) => toHex((sorted[keyOrder] ?? plain).encode(toValue(item, model)));

/** What cborkit reads with boxed floats, which tell 1.0 from 1. */
export const read = (hex) => toItem(boxed.decode(fromHex(hex)), model);

/** What cborkit reads with its default options. */
export const readAsNumbers = (hex) => toItem(plain.decode(fromHex(hex)), model);
