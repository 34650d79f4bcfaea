export { array, tuple } from './arrays.js';
export { type BoundSchema, bind } from './bind.js';
export type { Copied } from './copied.js';
export type * from './error-codes.js';
export { type FloatOptions, float16, float32, float64, number } from './floats.js';
export { chunked, type IndefiniteOptions, indefinite } from './indefinite.js';
export {
  int,
  int8,
  int16,
  int32,
  type Range,
  uint,
  uint8,
  uint16,
  uint32,
} from './integers.js';
export { boolean, enumeration as enum, type Literal, literal, nullValue as null } from './literals.js';
export { map, record } from './maps.js';
export { any, type Custom, custom, instance } from './opaque.js';
export { pairs } from './pairs.js';
export { raw, withBytes } from './raw.js';
export type { Infer, InferInput, Schema } from './schema.js';
export { bytes, text } from './strings.js';
export { type Field, type FieldOptions, field, optional } from './struct/fields.js';
export { type Rest, rest } from './struct/rest.js';
export { type Shape, type StructOptions, struct } from './struct/struct.js';
export { embedded, tagged } from './tagged.js';
export { choice } from './union/choice.js';
export { nullAsEmpty, nullable, union } from './union/union.js';
export { anyInt, int64, uint64 } from './wide-integers.js';
export { lazy, type Transform, transform } from './wrappers.js';
