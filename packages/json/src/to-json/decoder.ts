import { decoderFor, type ItemDecoder } from '@cborkit/core';
import { checked, type JsonOptions, reusing, settle } from '../options.js';
import { Printer } from './printer.js';

export const decoderWith = /* @__PURE__ */ reusing(Printer, (config, borrow) =>
  decoderFor(config, (reader) => borrow((printer) => printer.read(reader))),
);

/**
 * A decoder whose values are JSON texts. It goes wherever a codec can decode, such as into a stream.
 *
 * @param options The same as for `jsonToCbor` and `cborToJson`.
 * @example
 * [...decodeSequence(Uint8Array.of(1, 0x81, 2), jsonDecoder())]; // ['1', '[2]']
 */
export function jsonDecoder(options: JsonOptions = {}): ItemDecoder<string> {
  return decoderWith(settle(checked('jsonDecoder', options)));
}

/**
 * Converts one CBOR item to JSON text (RFC 8949 section 6.1).
 *
 * @param bytes The encoded item.
 * @param options The codec whose limits and extensions apply, and the form of the JSON.
 * @example
 * cborToJson(Uint8Array.of(0xa1, 1, 0x41, 0xff)); // '{"1":"_w"}'
 */
export function cborToJson(bytes: Uint8Array | ArrayBuffer, options: JsonOptions = {}): string {
  return decoderWith(settle(checked('cborToJson', options))).decode(bytes);
}
