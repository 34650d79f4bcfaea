import { LimitError, MalformedError, type Reader } from '@cborkit/core';
import { type Limits, withReader } from './heads.js';
import { Scanner } from './scanner.js';

// A scan runs no hooks, so one scanner serves every call.
const scanner = /* @__PURE__ */ new Scanner();

/** Passes one item, checking its form and the codec's limits. No value is built, and no hook runs. */
export function skipItem(reader: Reader): void {
  scanner.reset();
  scanner.scan(reader, reader.offset, true);
}

function skipOnlyItem(reader: Reader): void {
  skipItem(reader);
  reader.end();
}

/** Throws unless `bytes` are exactly one well-formed item, within the limits of `codec` or the defaults. */
export function checkWellFormed(bytes: Uint8Array | ArrayBuffer, codec?: Limits): void {
  withReader(bytes, codec, skipOnlyItem);
}

/** Whether `checkWellFormed` passes. */
export function isWellFormed(bytes: Uint8Array | ArrayBuffer, codec?: Limits): boolean {
  try {
    checkWellFormed(bytes, codec);
    return true;
  } catch (error) {
    if (error instanceof MalformedError || error instanceof LimitError) return false;
    throw error;
  }
}
