import { brand, CborError, type CborErrorOptions, ConfigError, type ErrorCode } from '@cborkit/core';

/** A message that is well formed was not accepted, or could not be made. `code` says why. */
export class CoseError extends CborError {
  /** @internal */
  static readonly branded = /* @__PURE__ */ brand(CoseError, 'cose.CoseError');
  declare code: ErrorCode<'CoseError'>;
  override name = 'CoseError';
}

export function fail(message: string, options: CborErrorOptions): never {
  throw new CoseError(message, options);
}

export function failUsage(message: string): never {
  throw new ConfigError(message, { code: 'invalid-option' });
}
