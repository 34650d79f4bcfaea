import { EncodeError, InvalidError, type Reader } from '@cborkit/core';

export function failContent(reader: Reader, tag: number | bigint, problem: string): never {
  reader.fail(InvalidError, 'tag-content', `tag ${tag}: ${problem}`);
}

/** For constructors, which have no writer to fail through. */
export function failValue(message: string): never {
  throw new EncodeError(message, { code: 'invalid-value' });
}
