/**
 * The codes that editors complete: for each package, those of each error class. Add your own like this.
 *
 * @example
 * declare module '@cborkit/core' {
 *   interface ErrorCodes {
 *     'my-package': { InvalidError: 'bad-position' | 'bad-range' };
 *   }
 * }
 */
export interface ErrorCodes {
  '@cborkit/core': {
    CborError: 'custom';
    MalformedError: 'bad-chunk' | 'bad-head' | 'trailing-bytes';
    TruncatedError: 'truncated';
    InvalidError: 'bad-embedded' | 'duplicate-key' | 'hook-failed' | 'invalid-utf8' | 'tag-content';
    UnacceptableItemError: 'refused-simple' | 'refused-tag';
    TypeMismatchError: 'not-bytes' | 'type-mismatch';
    LimitError:
      | 'colliding-keys'
      | 'max-array-length'
      | 'max-depth'
      | 'max-items'
      | 'max-map-size'
      | 'max-memory'
      | 'max-string-size';
    EncodeError:
      | 'cycle'
      | 'duplicate-key'
      | 'hook-failed'
      | 'lone-surrogate'
      | 'not-bytes'
      | 'out-of-range'
      | 'target-too-small'
      | 'unmapped'
      | 'unreadable';
    ConfigError: 'conflict' | 'immutable' | 'invalid-extension' | 'invalid-option' | 'unknown-option';
  };
}

type CodesOf<Package, Class> = Package extends unknown ? Package[keyof Package & Class] : never;

/**
 * The code of an error whose class has this name, or of any error. Other strings are admitted too,
 * because an extension need not declare its codes.
 */
export type ErrorCode<Class extends string = string> =
  CodesOf<ErrorCodes[keyof ErrorCodes], Class> | (string & {});
