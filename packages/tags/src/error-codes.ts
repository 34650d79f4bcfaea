import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/tags': {
      InvalidError: 'duplicate-member';
      UnacceptableItemError: 'date-range' | 'number-range';
      TypeMismatchError: 'date-range';
      LimitError: 'max-bignum-size';
      EncodeError: 'duplicate-member' | 'indefinite-length' | 'invalid-date' | 'invalid-value';
    };
  }
}
