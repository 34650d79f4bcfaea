import {
  InvalidError,
  LimitError,
  type Reader,
  type ReadItem,
  TypeMismatchError,
  UnacceptableItemError,
} from '@cborkit/core';
import { mark, rewind, skip } from '@cborkit/core/kit';
import * as s from '@cborkit/schema';
import { coseKey } from './schema.js';
import type { CoseKey } from './types.js';

/** Each key that is left out costs an error object, which is slow to make. */
const maxIgnoredKeys = 256;

const isFaultOfKey = (error: unknown) =>
  [InvalidError, TypeMismatchError, UnacceptableItemError].some((type) => error instanceof type);

function readKeys(reader: Reader, readKey: ReadItem<CoseKey>): CoseKey[] {
  const keys: CoseKey[] = [];
  let firstFault: unknown;
  const count = reader.array();
  for (let index = 0; reader.more(count, index); index++) {
    const before = mark(reader);
    try {
      keys.push(readKey(reader));
    } catch (error) {
      if (!isFaultOfKey(error)) throw reader.under(index, error);
      if (index - keys.length >= maxIgnoredKeys)
        reader.fail(LimitError, 'max-bad-keys', `over ${maxIgnoredKeys} keys of the set are malformed`);
      firstFault ??= error;
      rewind(reader, before);
      skip(reader);
    }
  }
  if (!keys.length)
    throw new InvalidError('the set has no valid key', { code: 'bad-key', cause: firstFault });
  reader.leave();
  return keys;
}

/**
 * A schema for a COSE_KeySet. A malformed key is left out, as RFC 9052 section 7 requires, but one key must remain.
 *
 * @example
 * const keys = bind(coseKeySet()).decode(bytes);
 */
export function coseKeySet(): s.Schema<CoseKey[], readonly CoseKey[]> {
  const key = coseKey();
  return s.custom<CoseKey[]>({
    expected: 'an array of keys',
    kinds: ['array'],
    test: Array.isArray,
    bind(codec) {
      const { read } = s.bind(key, codec);
      return {
        read: (reader) => readKeys(reader, read),
        write: s.bind(s.array(key, { min: 1 }), codec).write,
      };
    },
  }) as s.Schema<CoseKey[], readonly CoseKey[]>;
}
