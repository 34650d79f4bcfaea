import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/records': {
      InvalidError: 'bad-record';
    };
  }
}
