import {
  ConfigError,
  checkOptions,
  type Extension,
  type Reader,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';

/** Give one of the two lists. */
export interface TagRestriction {
  /** The only tags accepted. */
  allow?: readonly (number | bigint)[];
  /** The tags refused. */
  refuse?: readonly (number | bigint)[];
}

const isTag = (tag: unknown) =>
  typeof tag === 'bigint' ? BigInt.asUintN(64, tag) === tag : Number.isSafeInteger(tag) && Number(tag) >= 0;

/** Refuses tags in both directions, wherever they stand and whichever extension claims them. */
export function restrictTags(restriction: TagRestriction): Extension {
  const isList = (value: unknown) => Array.isArray(value) && value.every(isTag);
  checkOptions('restrictTags', restriction, { allow: isList, refuse: isList });
  const { allow, refuse } = restriction;
  if (!allow === !refuse) {
    throw new ConfigError('restrictTags: give one of allow and refuse', { code: 'invalid-option' });
  }
  const listed = new Set((allow ?? refuse)?.map((tag) => (tag < 2 ** 53 ? Number(tag) : tag)));
  const checkTag = (tag: number | bigint, cursor: Reader | Writer) => {
    if (listed.has(tag) === !allow)
      cursor.fail(UnacceptableItemError, 'refused-tag', `tag ${tag} is refused`);
  };
  return { name: 'restrictTags', read: { checkTag }, write: { checkTag } };
}
