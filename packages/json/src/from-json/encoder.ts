import { encoderFor, type ItemEncoder } from '@cborkit/core';
import { checked, type JsonOptions, reusing, settle } from '../options.js';
import { Parser } from './parser.js';
import { type JsonInput, utf8Of } from './source.js';

export const encoderWith = /* @__PURE__ */ reusing(Parser, (config, borrow) =>
  encoderFor<JsonInput>(config, (json, writer) =>
    borrow((parser) => parser.write(utf8Of(json, parser.scratch, config), writer)),
  ),
);

/**
 * An encoder whose values are JSON texts. It goes wherever a codec can encode.
 *
 * @param options The same as for `jsonToCbor` and `cborToJson`.
 * @example
 * encodeSequence(['1', '[2]'], jsonEncoder()); // 01 81 02
 */
export function jsonEncoder(options: JsonOptions = {}): ItemEncoder<JsonInput> {
  return encoderWith(settle(checked('jsonEncoder', options)));
}

/**
 * Converts one JSON text to one CBOR item (RFC 8949 section 6.2).
 *
 * @param json A string, or its bytes in UTF-8 or UTF-16.
 * @param options The codec whose limits and extensions apply, and what to refuse.
 * @example
 * jsonToCbor('[1, 1.0]'); // Uint8Array.of(0x82, 1, 0xf9, 0x3c, 0)
 */
export function jsonToCbor(json: JsonInput, options: JsonOptions = {}): Uint8Array<ArrayBuffer> {
  return encoderWith(settle(checked('jsonToCbor', options))).encode(json);
}
