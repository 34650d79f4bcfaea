import { compareBytes, type Reader, type ReadHooks, UnacceptableItemError } from '@cborkit/core';

export type CompareKeys = (a: Uint8Array, b: Uint8Array) => number;

/** RFC 8949 section 4.2.1, section 4.2.3, or a protocol's own comparison of encoded keys. */
export type KeyOrder = 'bytewise' | 'length-first' | CompareKeys;

const compareLengthFirst: CompareKeys = (a, b) => a.length - b.length || compareBytes(a, b);

export function comparisonOf(order: KeyOrder): CompareKeys {
  if (typeof order === 'function') return order;
  return order === 'bytewise' ? compareBytes : compareLengthFirst;
}

/** Refuses a key that belongs before the previous one. An equal key is left to the check for duplicates. */
export function orderCheck(order: KeyOrder): ReadHooks['checkKey'] {
  if (typeof order !== 'function') return order === 'bytewise' ? checkBytewise : checkLengthFirst;
  return (start, previousStart, previousEnd, reader) => {
    if (previousStart === previousEnd) return;
    const previous = reader.slice(previousStart, previousEnd, true);
    if (order(previous, reader.slice(start, reader.offset, true)) > 0) failOrder(reader);
  };
}

// Fast because the keys are compared where they lie. No item is the start of another, so the
// end of the previous key is the only bound needed.
function checkBytewise(start: number, previousStart: number, previousEnd: number, reader: Reader): void {
  const { input } = reader;
  for (let previous = previousStart, at = start; previous < previousEnd; previous++, at++) {
    if (input[previous] < input[at]) return;
    if (input[previous] > input[at]) failOrder(reader);
  }
}

function checkLengthFirst(start: number, previousStart: number, previousEnd: number, reader: Reader): void {
  const growth = reader.offset - start - (previousEnd - previousStart);
  if (growth < 0) failOrder(reader);
  if (growth === 0) checkBytewise(start, previousStart, previousEnd, reader);
}

function failOrder(reader: Reader): never {
  reader.fail(UnacceptableItemError, 'key-order', 'map keys are out of order');
}
