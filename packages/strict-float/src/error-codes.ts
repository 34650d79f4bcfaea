import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/strict-float': {
      UnacceptableItemError: 'float-width' | 'max-precision' | 'refused-float';
      TypeMismatchError: 'precision-loss';
    };
  }
}
