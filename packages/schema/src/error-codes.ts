import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/schema': {
      TypeMismatchError: 'missing-field' | 'transform-failed' | 'unknown-field';
      LimitError: 'max-attempts';
      EncodeError:
        | 'ambiguous-value'
        | 'bad-original'
        | 'missing-field'
        | 'transform-failed'
        | 'type-mismatch'
        | 'unknown-field';
      ConfigError: 'ambiguous-union' | 'invalid-schema' | 'no-eval';
    };
  }
}
