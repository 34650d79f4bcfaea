export { brand } from './brand.js';
export { type Codec, createCodec } from './codec.js';
export { compareBytes } from './compare-bytes.js';
export type { Config } from './config.js';
export {
  createDecoder,
  type Decode,
  type DecodedFirst,
  type Decoder,
  decode,
  decodeFirst,
  decoderFor,
  type ItemDecoder,
} from './decoder.js';
export { defineTag, type TagDefinition } from './define-tag.js';
export { createEncoder, type Encoder, encode, encoderFor, type ItemEncoder } from './encoder.js';
export type { ErrorCode, ErrorCodes } from './error-codes.js';
export {
  CborError,
  type CborErrorOptions,
  ConfigError,
  EncodeError,
  InvalidError,
  LimitError,
  MalformedError,
  type Path,
  TruncatedError,
  TypeMismatchError,
  UnacceptableItemError,
} from './errors.js';
export type {
  ClassMapping,
  Extension,
  Extensions,
  PredicateMapping,
  ReadHooks,
  SimpleEntry,
  TagEntry,
  TypeMapping,
  WriteHooks,
} from './extension.js';
export { defineFacet, type Facet, type FacetInput } from './facet.js';
export { type FloatWidth, floatWidth, roundFloat } from './float.js';
export { checkOptions, type OptionRule, type Options, untrustedLimits } from './options.js';
export { readEmbedded } from './read/embedded.js';
export { keyIdentity } from './read/key-identity.js';
export { readEntries } from './read/map.js';
export { replacesDuplicate } from './read/map-keys.js';
export { Reader, type ReadItem } from './read/reader.js';
export type { CodecOptions } from './recipe.js';
export { asBytes } from './runtime.js';
export { Float, Simple, Tagged } from './values.js';
export { type EncodedKey, encodeKeys, writeEntries } from './write/keys.js';
export { type SelfWriting, writeSelf } from './write/value.js';
export { type WriteItem, Writer } from './write/writer.js';
