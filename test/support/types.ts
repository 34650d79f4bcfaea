// Only compiled, by types.test.js.
import {
  CborError,
  ConfigError,
  createCodec,
  createDecoder,
  decode,
  type ErrorCode,
  type Extension,
  LimitError,
  MalformedError,
  type Reader,
  TruncatedError,
} from '@cborkit/core';
import { classMapping } from '@cborkit/core/kit';
import { CoseError } from '@cborkit/preset-cose/crypto';
import * as cborkit from 'cborkit';

declare module '@cborkit/core' {
  interface ErrorCodes {
    routes: { LimitError: 'max-waypoints' };
  }
}

declare const error: unknown;
declare const bytes: Uint8Array;
declare const text: string;
declare const reader: Reader;

export const comparisons = [
  error instanceof LimitError && error.code === 'max-waypoints',
  error instanceof MalformedError && error.code === 'truncated',
  error instanceof TruncatedError && error.code === 'truncated',
  error instanceof CoseError && error.code === 'expired',
  error instanceof CborError && (error.code as ErrorCode) === 'cycle',
];

// Codes that nobody has declared compile, as they always have.
export class RouteError extends ConfigError {
  override code = text;
}
new LimitError('', { code: text }).code = text;
export const isOwn = error instanceof ConfigError && error.code === 'undeclared';
export const fail = () => reader.fail(LimitError, text, '');
export const asLimit = (any: CborError): LimitError => any;
export const otherwise = (result: LimitError | string) => (result instanceof CborError ? 0 : result.length);

export const extension: Extension = {
  name: 'mappings',
  types: [
    classMapping(Date, (date, writer) => writer.number(date.getTime())),
    classMapping(BigInt, (big, writer) => writer.text(big.toString(16))),
    // @ts-expect-error: the value is a URL, and not `any`.
    classMapping(URL, (url, writer) => writer.number(url.getTime())),
    { class: RegExp, write: (pattern: RegExp, writer) => writer.text(pattern.source) },
  ],
};

decode<Date>(bytes) satisfies Date;
createCodec().decode<Date>(bytes) satisfies Date;
createDecoder().decode<Date>(bytes) satisfies Date;
cborkit.decode<Date>(bytes) satisfies Date;
cborkit.standardCodec.decode<Date>(bytes) satisfies Date;
// @ts-expect-error: with no type argument, the result is unknown, whatever it is assigned to.
export const date: Date = decode(bytes);
