import type { Extension } from '@cborkit/core';
import { wrapWrite } from '@cborkit/core/kit';
import { lookBack } from '@cborkit/raw';
import { neededTags } from '@cborkit/tags';
import { maxExpansionOf, type ReferenceOptions } from '../follow.js';
import { namespace, stringRef } from '../tags.js';
import { reading } from './read.js';
import { replaceRepeats } from './write.js';

/**
 * Tags 25 and 256: a text or byte string that occurs again is written as a small index.
 *
 * @param options The limit on expansion.
 * @example
 * const codec = createCodec({ extensions: [stringRefs()] });
 * codec.encode(['first', 'first']); // 256(["first", 25(0)])
 */
export function stringRefs(options: ReferenceOptions = {}): Extension {
  const maxExpansion = maxExpansionOf('stringRefs', options);
  return {
    name: 'stringRefs',
    settings: { maxExpansion },
    ...reading(
      maxExpansion,
      lookBack.of({ scope: 'item', tags: [stringRef] }),
      neededTags.of(['stringRefs', stringRef, namespace]),
      wrapWrite({
        item: (next) => (value, writer, write) => {
          const start = writer.offset;
          next(value, writer, write);
          replaceRepeats(writer, start);
        },
      }),
    ),
  };
}
