import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/preset-dag-cbor': {
      UnacceptableItemError: 'key-type';
      EncodeError: 'tag-content';
    };
  }
}
