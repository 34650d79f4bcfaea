import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/preset-cose': {
      InvalidError:
        | 'bad-claim'
        | 'bad-crit'
        | 'bad-header'
        | 'bad-jwk'
        | 'bad-key'
        | 'bad-label'
        | 'duplicate-header'
        | 'two-ivs';
      UnacceptableItemError: 'key-type';
      LimitError: 'max-bad-keys' | 'max-signers';
      EncodeError:
        | 'bad-claim'
        | 'bad-crit'
        | 'bad-header'
        | 'bad-input'
        | 'bad-key'
        | 'bad-label'
        | 'duplicate-header'
        | 'no-jwk-form'
        | 'stale-protected'
        | 'two-ivs';
      CoseError:
        | 'algorithm-not-allowed'
        | 'bad-ciphertext'
        | 'bad-input'
        | 'bad-iv'
        | 'bad-key'
        | 'bad-signature'
        | 'expired'
        | 'hook-failed'
        | 'key-mismatch'
        | 'missing-claim'
        | 'no-key'
        | 'not-yet-valid'
        | 'unknown-crit'
        | 'unsupported-algorithm'
        | 'wrong-algorithm'
        | 'wrong-claim'
        | 'wrong-message'
        | 'wrong-typ';
    };
  }
}
