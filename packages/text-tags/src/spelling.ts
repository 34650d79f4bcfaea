import { type Config, ConfigError, type Facet } from '@cborkit/core';
import { sharedFacet } from '@cborkit/core/kit';
import { type Encoding, type HexCase, spell } from './base-n.js';

/** The options of `textTags`, with their defaults filled in. */
export interface Spelling {
  readonly encodeBytesAs: Encoding | undefined;
  readonly decodeAs: 'bytes' | 'string';
  readonly hexCase: HexCase;
  readonly bytesAsText: 'forbid' | 'utf8' | 'expected';
  readonly textAsBytes: Encoding | undefined;
  readonly stringsAsBytes: boolean;
  readonly keysAsBytes: boolean;
  readonly fixedBytesAsArray: boolean;
}

/** How a codec spells bytes and strings: the settings of its `textTags`, or `undefined` if it has none. */
export const spelling: Facet<Spelling, Spelling | undefined> = /* @__PURE__ */ sharedFacet(
  'cborkit.spelling',
  (all) => all.at(-1),
);

/** The text that tag 21, 22 or 23 asks for, in the `hexCase` of the codec that has this `config`. */
export function expectedText(bytes: Uint8Array, tag: number, config: Config): string {
  if (![21, 22, 23].includes(tag))
    throw new ConfigError(`tag ${tag} names no encoding`, { code: 'invalid-option' });
  return spell(bytes, tag, config.facet(spelling)?.hexCase);
}
