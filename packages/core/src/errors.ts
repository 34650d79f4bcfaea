import { brand } from './brand.js';
import type { ErrorCode } from './error-codes.js';
import { defineOwn, own } from './own.js';
import { printable } from './printable.js';

/** The map keys and array indexes that lead to an item. */
export type Path = readonly unknown[];

export interface CborErrorOptions {
  code?: string;
  offset?: number;
  path?: Path;
  cause?: unknown;
}

/** The base of every error that cborkit throws. */
export class CborError extends Error {
  /** A stable name for the fault, such as `duplicate-key`. */
  declare code: string;
  /** Where the faulty item starts in the input. */
  declare offset?: number;
  /** Where the faulty item stands in the value. */
  declare path?: Path;

  constructor(message: string, options?: CborErrorOptions) {
    super(printable(`${message ?? ''}`), own(options));
    Object.assign(this, { code: 'custom' }, options);
  }
}

/** The input is not CBOR. */
export class MalformedError extends CborError {
  declare code: ErrorCode<'MalformedError' | 'TruncatedError'>;
}
/** The input ends inside an item: more bytes could complete it. */
export class TruncatedError extends MalformedError {
  declare code: ErrorCode<'TruncatedError'>;
}
/** Well-formed but invalid: bad UTF-8, a duplicate key, wrong tag content. */
export class InvalidError extends CborError {
  declare code: ErrorCode<'InvalidError'>;
}
/** Good CBOR that the codec's policy refuses. */
export class UnacceptableItemError extends CborError {
  declare code: ErrorCode<'UnacceptableItemError'>;
}
/** The item does not fit its destination. */
export class TypeMismatchError extends CborError {
  declare code: ErrorCode<'TypeMismatchError'>;
}
/** A limit on depth or size was passed. */
export class LimitError extends CborError {
  declare code: ErrorCode<'LimitError'>;
}
/** The value has no CBOR form. */
export class EncodeError extends CborError {
  declare code: ErrorCode<'EncodeError'>;
}
/** Options or extensions are unknown, wrong or in conflict. */
export class ConfigError extends CborError {
  declare code: ErrorCode<'ConfigError'>;
}

export type CborErrorClass = new (message: string, options?: CborErrorOptions) => CborError;

// Names are spelled out because minifiers rename classes.
for (const [name, type] of Object.entries({
  CborError,
  MalformedError,
  TruncatedError,
  InvalidError,
  UnacceptableItemError,
  TypeMismatchError,
  LimitError,
  EncodeError,
  ConfigError,
})) {
  defineOwn(type.prototype, 'name', name);
  brand(type, name);
}
