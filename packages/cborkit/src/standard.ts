import { type Codec, createCodec, createDecoder, createEncoder, type DecodedFirst } from '@cborkit/core';
import { standardTags } from '@cborkit/tags';

const options = { extensions: /* @__PURE__ */ standardTags() };

/** A codec with the standard tags, to extend or to hand to a schema or a stream. */
export const standardCodec: Codec = /* @__PURE__ */ createCodec(options);

// Apart from the codec, so that a program that goes only one way bundles only that half of the core.
const encoder = /* @__PURE__ */ createEncoder(options);
const decoder = /* @__PURE__ */ createDecoder(options);

/** Encodes one item, with the standard tags. */
export const encode = (value: unknown): Uint8Array<ArrayBuffer> => encoder.encode(value);

/** Decodes one item, with the standard tags. */
export const decode = (bytes: Uint8Array | ArrayBuffer): unknown => decoder.decode(bytes);

/** Decodes the first item, with the standard tags. */
export const decodeFirst = (bytes: Uint8Array | ArrayBuffer): DecodedFirst => decoder.decodeFirst(bytes);
