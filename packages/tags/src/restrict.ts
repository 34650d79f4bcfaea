import {
  ConfigError,
  checkOptions,
  type Extension,
  type Facet,
  type Reader,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';
import { sharedFacet } from '@cborkit/core/kit';
import { selfDescribedTag, writePrefix } from './self-described.js';

/** Give one of the two lists. */
export interface TagRestriction {
  /** The only tags accepted. */
  allow?: readonly (number | bigint)[];
  /** The tags refused. */
  refuse?: readonly (number | bigint)[];
}

const isTag = (tag: unknown) =>
  typeof tag === 'bigint' ? !(tag >> 64n) : Number.isSafeInteger(tag) && Number(tag) >= 0;

/** The name of an extension, and the tags that it cannot do without. A codec that refuses one is a conflict. */
export const neededTags: Facet<Need, readonly Need[]> = /* @__PURE__ */ sharedFacet(
  'cborkit.neededTags',
  (all) => all,
);

type Need = readonly [name: string, ...tags: number[]];

/** Whether any restriction refuses a tag, for an extension that can do without it. */
const tagRefusals = /* @__PURE__ */ sharedFacet(
  'cborkit.tagRefusals',
  (all: readonly ((tag: number | bigint) => boolean)[], config) => {
    const isRefused = (tag: number | bigint) => all.some((refuses) => refuses(tag));
    const needs = [...config.facet(neededTags)];
    if (config.write.prefix === writePrefix) needs.push(['selfDescribed', selfDescribedTag]);
    for (const [name, ...tags] of needs) {
      const tag = tags.find(isRefused);
      if (tag === undefined) continue;
      const message = `${name} needs tag ${tag}, which restrictTags or a preset refuses: leave one out`;
      throw new ConfigError(message, { code: 'conflict' });
    }
    return isRefused;
  },
);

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
