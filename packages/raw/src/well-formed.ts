import type { Reader } from '@cborkit/core';
import { discard, skip } from '@cborkit/core/kit';
import { type Limits, withReader } from './heads.js';
import { kindOf } from './kind.js';
import { lookBack } from './look-back.js';
import { Scanner } from './scanner.js';

// A scan runs no hooks, so one scanner serves every call.
const scanner = /* @__PURE__ */ new Scanner();

/**
 * Passes one item, checking its form and the codec's limits. No value is built and no hook runs, unless
 * an extension has to see what is passed: one that numbers the strings, or one that provides `lookBack`.
 */
export function skipItem(reader: Reader): void {
  const { config } = reader;
  if (config.tags.size && config.facet(lookBack).length) discard(reader);
  else if (config.read.string) skip(reader);
  else scanItem(reader);
}

/** Passes one item by its form alone. Unlike the core's `skip`, it leaves heads unchecked and needs no stack. */
export function scanItem(reader: Reader): void {
  scanner.reset();
  scanner.scan(reader, reader.offset, true);
}

function skipOnlyItem(reader: Reader): void {
  scanItem(reader);
  reader.end();
}

/**
 * Throws unless `bytes` are exactly one well-formed item. No value is built.
 *
 * @param bytes The encoded item.
 * @param codec A codec whose limits apply in place of the default ones.
 * @example
 * checkWellFormed(Uint8Array.of(0x82, 1)); // throws TruncatedError
 */
export function checkWellFormed(bytes: Uint8Array | ArrayBuffer, codec?: Limits): void {
  withReader(bytes, codec, skipOnlyItem);
}

// Making an error takes hundreds of times as long as scanning a short input, so this is thrown in its place.
const fault = /* @__PURE__ */ Symbol('fault');

function fail(): never {
  throw fault;
}

function checkHead(input: Uint8Array, offset: number): void {
  if (kindOf(input, offset) === 'invalid') fail();
}

function isOnlyItem(reader: Reader): boolean {
  scanner.reset();
  scanner.quiet = { config: reader.config, fail, failLimit: fail, checkHead };
  try {
    return scanner.scan(reader, 0, false) && reader.offset === reader.input.length;
  } catch (error) {
    if (error === fault) return false;
    throw error;
  } finally {
    scanner.quiet = undefined;
  }
}

/**
 * Whether `checkWellFormed` passes.
 *
 * @param bytes What should be exactly one item.
 * @param codec The codec whose limits apply.
 * @example
 * isWellFormed(Uint8Array.of(0x82, 0x01)); // false
 */
export function isWellFormed(bytes: Uint8Array | ArrayBuffer, codec?: Limits): boolean {
  return withReader(bytes, codec, isOnlyItem);
}
