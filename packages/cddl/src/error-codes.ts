import type {} from '@cborkit/core';

declare module '@cborkit/core' {
  interface ErrorCodes {
    '@cborkit/cddl': {
      TypeMismatchError: 'missing-field' | 'unknown-field';
      LimitError: 'too-complex';
      EncodeError: 'ambiguous-value' | 'bad-original' | 'missing-field' | 'type-mismatch' | 'unknown-field';
      ConfigError:
        | 'cddl-syntax'
        | 'duplicate-rule'
        | 'invalid-control'
        | 'invalid-type'
        | 'left-recursion'
        | 'too-complex'
        | 'undefined-name'
        | 'unknown-control'
        | 'unknown-rule'
        | 'unresolved-module'
        | 'unsupported-control'
        | 'wrong-arguments';
    };
  }
}
