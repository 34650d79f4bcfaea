import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/preset-webauthn': {
      InvalidError: 'bad-authenticator-data' | 'bad-credential-id' | 'bad-key' | 'no-credential';
      UnacceptableItemError: 'key-type';
      EncodeError: 'bad-authenticator-data' | 'bad-key';
      CoseError: 'bad-key' | 'unsupported-algorithm';
    };
  }
}
