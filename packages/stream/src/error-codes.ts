import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/stream': {
      CborError: 'no-more-items' | 'not-inside' | 'reader-busy' | 'reader-closed' | 'unread-items';
      UnacceptableItemError: 'needs-whole-item';
      LimitError: 'max-item-size';
      EncodeError: 'bad-piece' | 'indefinite-length' | 'not-boxed';
      ConfigError: 'invalid-codec' | 'invalid-source';
    };
  }
}
