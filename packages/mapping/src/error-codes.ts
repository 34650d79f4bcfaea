import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/mapping': {
      EncodeError: 'ambiguous-key' | 'bad-key' | 'bad-pair';
    };
  }
}
