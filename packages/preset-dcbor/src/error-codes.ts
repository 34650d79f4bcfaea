import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/preset-dcbor': {
      UnacceptableItemError: 'integer-range' | 'not-nfc' | 'unreduced-float';
      LimitError: 'max-combining-marks';
    };
  }
}
