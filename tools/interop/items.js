// An item describes a value in JSON, so that every side builds it without using a CBOR library:
//   ['int', '-5']  ['float', '3ff8000000000000']  ['text', 'a']  ['bytes', '01ff']  ['simple', 22]
//   ['time', milliseconds]  ['array', items]  ['map', [[key, value], ...]]  ['tag', '99', item]
// A side that refuses answers ['error', message]. ['raw', hex] foretells a peer's exact bytes.

export const toHex = (bytes) => Buffer.from(bytes).toString('hex');
export const fromHex = (hex) => new Uint8Array(Buffer.from(hex, 'hex'));

export const intItem = (value) => ['int', `${value}`];

export function floatItem(value) {
  const bits = Buffer.alloc(8);
  bits.writeDoubleBE(value);
  return ['float', Number.isNaN(value) ? '7ff8000000000000' : bits.toString('hex')];
}

export const floatOf = ([, bits]) => Buffer.from(bits, 'hex').readDoubleBE();

/** Rebuilds an item from the leaves up, passing each part through `change`. */
export function rewrite(item, change) {
  const [kind, first, second] = item;
  const inner = (child) => rewrite(child, change);
  if (kind === 'array') return change([kind, first.map(inner)]);
  if (kind === 'map') return change([kind, first.map((entry) => entry.map(inner))]);
  return change(kind === 'tag' ? [kind, first, inner(second)] : item);
}

export function contains(item, test) {
  let found = false;
  rewrite(item, (part) => {
    found ||= test(part);
    return part;
  });
  return found;
}

/** Text that is equal for equal items. The order of a map's entries and the bits of a NaN do not count. */
export function identity(item) {
  const sorted = (entries) =>
    entries
      .map((entry) => [JSON.stringify(entry[0]), entry])
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, entry]) => entry);
  return JSON.stringify(
    rewrite(item, (part) => {
      if (part[0] === 'float') return floatItem(floatOf(part));
      return part[0] === 'map' ? ['map', sorted(part[1])] : part;
    }),
  );
}

/** The result of `step`, or its failure as an item. */
export function orError(step) {
  try {
    return step();
  } catch (error) {
    return ['error', error.message];
  }
}
