import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/deterministic': {
      UnacceptableItemError:
        | 'indefinite-length'
        | 'key-order'
        | 'long-bignum'
        | 'long-float'
        | 'long-head'
        | 'nan-form';
    };
  }
}
