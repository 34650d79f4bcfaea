import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/text-tags': {
      InvalidError: 'bad-encoding';
    };
  }
}
