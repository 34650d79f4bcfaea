import {
  asBytes,
  brand,
  type Reader,
  type ReadItem,
  type SelfWriting,
  type Writer,
  writeSelf,
} from '@cborkit/core';
import { Cost } from '@cborkit/core/kit';
import type { Limits } from './heads.js';
import { checkWellFormed, skipItem } from './well-formed.js';

/** One item, kept undecoded. Every codec writes it back byte for byte. */
export interface Raw extends SelfWriting {
  readonly bytes: Uint8Array;
}

/** A decoded value with the bytes it came from. It is written as those bytes, whatever becomes of the value. */
export interface RawValue<Value = unknown> extends Raw {
  readonly value: Value;
}

/** Copies `bytes`, which must be exactly one well-formed item within the limits of `codec` or the defaults. */
export const Raw: new (bytes: Uint8Array | ArrayBuffer, codec?: Limits) => Raw = /* @__PURE__ */ (() => {
  // Made inside a function, so that a bundler can drop the class together with its brand.
  class Raw {
    readonly bytes: Uint8Array;

    constructor(bytes: Uint8Array | ArrayBuffer, codec?: Limits) {
      checkWellFormed(bytes, codec);
      this.bytes = new Uint8Array(asBytes(bytes) as Uint8Array);
    }

    [writeSelf](writer: Writer): void {
      writer.raw(this.bytes);
    }
  }
  brand(Raw, 'Raw');
  return Raw;
})();

// The reader has just checked these bytes, so the constructor is passed by.
function rawSince(reader: Reader, start: number): Raw & { value?: unknown } {
  const isCopy = reader.config.bytes === 'copy';
  reader.charge(Cost.Box + Cost.Bytes + (isCopy ? reader.offset - start : 0));
  const raw = Object.create(Raw.prototype);
  raw.bytes = reader.slice(start, reader.offset);
  return raw;
}

/** Reads one item undecoded. The codec's limits and its `bytes` option apply; its policies do not. */
export function readRaw(reader: Reader): Raw {
  const start = reader.offset;
  skipItem(reader);
  return rawSince(reader, start);
}

/** Reads one item with `read`, or as the codec decodes it, and keeps its bytes too. */
export function readRawValue<Value = unknown>(reader: Reader, read?: ReadItem<Value>): RawValue<Value> {
  const start = reader.offset;
  const value = read ? read(reader) : reader.value();
  const raw = rawSince(reader, start);
  raw.value = value;
  return raw as RawValue<Value>;
}
