export type * from './error-codes.js';
export {
  isContainerKind,
  isIntegerKind,
  isNullishKind,
  isNumberKind,
  isStringKind,
  type Kind,
  kindOf,
  type TagKind,
  tagOf,
} from './kind.js';
export { type LookBack, lookBack } from './look-back.js';
export { type PathKey, rawAt } from './lookup.js';
export { anyKey, type KeepRawOptions, keepRaw } from './paths.js';
export { Raw, type RawValue, readRaw, readRawValue } from './raw.js';
export { Scanner } from './scanner.js';
export { Tokenizer, type TokenType } from './tokenizer.js';
export { checkWellFormed, isWellFormed, skipItem } from './well-formed.js';
