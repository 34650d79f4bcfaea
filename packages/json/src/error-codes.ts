import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/json': {
      MalformedError: 'json-syntax';
      TruncatedError: 'json-truncated';
      InvalidError: 'lone-surrogate';
      UnacceptableItemError: 'key-collision' | 'not-json' | 'number-range' | 'unresolved-reference';
      TypeMismatchError: 'not-json-text';
      LimitError: 'json-too-long' | 'max-digits' | 'max-line-size' | 'nested-key';
      EncodeError: 'not-json';
    };
  }
}
