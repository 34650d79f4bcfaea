import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/preset-kubernetes': {
      UnacceptableItemError: 'date-range' | 'integer-range' | 'key-type';
      EncodeError: 'invalid-date';
    };
  }
}
