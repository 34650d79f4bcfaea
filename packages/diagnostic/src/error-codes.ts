import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/diagnostic': {
      MalformedError:
        | 'ambiguous-strings'
        | 'bad-base64'
        | 'bad-digits'
        | 'bad-dump'
        | 'bad-escape'
        | 'bad-hex'
        | 'bad-indicator'
        | 'bad-literal'
        | 'bad-syntax'
        | 'lone-surrogate'
        | 'out-of-range'
        | 'trailing-text'
        | 'unknown-format'
        | 'unknown-word';
      TruncatedError: 'cut-dump';
      InvalidError: 'ambiguous-input' | 'not-text';
      LimitError: 'max-length' | 'number-too-long';
    };
  }
}
