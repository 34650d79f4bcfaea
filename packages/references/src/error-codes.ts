import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/references': {
      InvalidError: 'bad-reference';
      UnacceptableItemError: 'cycle';
      LimitError: 'max-expansion';
      EncodeError: 'bad-reference';
    };
  }
}
