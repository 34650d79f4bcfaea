import { ConfigError, defineFacet, type Extension } from '@cborkit/core';
import { wrapWrite } from '@cborkit/core/kit';
import { lookBack } from '@cborkit/raw';
import { maxExpansionOf, type ReferenceOptions } from '../follow.js';
import { namespace, stringRef } from '../tags.js';
import { reading } from './read.js';
import { replaceRepeats } from './write.js';

/** The facet of @cborkit/tags, reached by its key. */
const tagRefusals = /* @__PURE__ */ defineFacet({
  name: 'tagRefusals',
  key: /* @__PURE__ */ Symbol.for('cborkit.tagRefusals'),
  combine: (all: readonly ((tag: number) => boolean)[]) => (tag: number) =>
    all.some((refuses) => refuses(tag)),
});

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
      wrapWrite({
        item(next, config) {
          if ([stringRef, namespace].some(config.facet(tagRefusals))) {
            throw new ConfigError('the codec refuses tag 25 or 256: leave stringRefs out', {
              code: 'conflict',
            });
          }
          return (value, writer, write) => {
            const start = writer.offset;
            next(value, writer, write);
            replaceRepeats(writer, start);
          };
        },
      }),
    ),
  };
}
