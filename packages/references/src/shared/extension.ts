import type { Extension } from '@cborkit/core';
import { wrapWrite } from '@cborkit/core/kit';
import { lookBack } from '@cborkit/raw';
import { neededTags } from '@cborkit/tags';
import { maxExpansionOf, type ReferenceOptions } from '../follow.js';
import { shareable, sharedRef } from '../tags.js';
import { reading } from './read.js';
import { writing } from './write.js';

/**
 * Tags 28 and 29: an object that occurs twice is written once, and comes back as one object. Cycles work too.
 *
 * @param options The limit on expansion.
 * @example
 * const codec = createCodec({ extensions: [sharedValues()] });
 * const point = { x: 1 };
 * const [first, second] = codec.decode(codec.encode([point, point])); // first === second
 */
export function sharedValues(options: ReferenceOptions = {}): Extension {
  const maxExpansion = maxExpansionOf('sharedValues', options);
  return {
    name: 'sharedValues',
    settings: { maxExpansion },
    ...reading(
      maxExpansion,
      lookBack.of({ scope: 'item', tags: [sharedRef] }),
      neededTags.of(['sharedValues', shareable, sharedRef]),
      wrapWrite(writing),
    ),
  };
}
