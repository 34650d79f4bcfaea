import {
  ConfigError,
  checkOptions,
  defineFacet,
  type Extension,
  type Reader,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';
import { selfDescribedTag, writePrefix } from './self-described.js';

/** Give one of the two lists. */
export interface TagRestriction {
  /** The only tags accepted. */
  allow?: readonly (number | bigint)[];
  /** The tags refused. */
  refuse?: readonly (number | bigint)[];
}

const isTag = (tag: unknown) =>
  typeof tag === 'bigint' ? BigInt.asUintN(64, tag) === tag : Number.isSafeInteger(tag) && Number(tag) >= 0;

/** Whether any restriction refuses a tag, for an extension that can do without it. */
const tagRefusals = /* @__PURE__ */ defineFacet({
  name: 'tagRefusals',
  key: /* @__PURE__ */ Symbol.for('cborkit.tagRefusals'),
  combine(all: readonly ((tag: number | bigint) => boolean)[], config) {
    const isRefused = (tag: number | bigint) => all.some((refuses) => refuses(tag));
    if (config.write.prefix === writePrefix && isRefused(selfDescribedTag)) {
      const message =
        'selfDescribed starts each item with a tag that restrictTags or a preset refuses: leave one out';
      throw new ConfigError(message, { code: 'conflict' });
    }
    return isRefused;
  },
});

/**
 * Refuses tags in both directions, wherever they stand and whichever extension claims them.
 * Several restrictions in one codec all apply.
 * @param restriction The only tags accepted, or those refused.
 * @example
 * const codec = createCodec({ extensions: [standardTags(), restrictTags({ allow: [1, 2, 3] })] });
 */
export function restrictTags(restriction: TagRestriction): Extension {
  const isList = (value: unknown) => Array.isArray(value) && value.every(isTag);
  const { allow, refuse } = checkOptions('restrictTags', restriction, { allow: isList, refuse: isList });
  if (!allow === !refuse) {
    throw new ConfigError('restrictTags: give one of allow and refuse', { code: 'invalid-option' });
  }
  const listed = new Set((allow ?? refuse)?.map((tag) => (tag < 2 ** 53 ? Number(tag) : tag)));
  const refuses = (tag: number | bigint) => listed.has(tag) === !allow;
  const checkTag = (tag: number | bigint, cursor: Reader | Writer) => {
    if (refuses(tag)) cursor.fail(UnacceptableItemError, 'refused-tag', `tag ${tag} is refused`);
  };
  return {
    name: 'restrictTags',
    settings: { isAllowed: !!allow, listed: [...listed] },
    provides: [tagRefusals.of(refuses)],
    read: { checkTag },
    write: { checkTag },
  };
}
