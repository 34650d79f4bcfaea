import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/raw': {
      TypeMismatchError: 'no-value' | 'opaque-tag';
      ConfigError: 'invalid-path';
    };
  }
}
