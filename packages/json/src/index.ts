export type * from './error-codes.js';
export { type FromJson, fromJson, type JsonForm, type JsonPrinter, jsonForms, toJson } from './facets.js';
export { jsonEncoder, jsonToCbor } from './from-json/encoder.js';
export type { JsonError } from './from-json/scanner.js';
export type { JsonInput } from './from-json/source.js';
export { cborToJsonLines, type JsonLinesOptions, jsonLinesToCbor, jsonLinesToCborStream } from './lines.js';
export type { JsonOptions } from './options.js';
export { cborToJson, jsonDecoder } from './to-json/decoder.js';
export {
  type DecodeJsonOptions,
  decodeJson,
  type EncodeJsonOptions,
  encodeJson,
  fromJsonValue,
  type JsonValue,
  toJsonValue,
} from './values/values.js';
