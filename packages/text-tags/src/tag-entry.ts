import type { Config, TagEntry } from '@cborkit/core';
import { bytesToText, encodings, type HexCase } from './base-n.js';

/** The entry of tags 21 to 23. It carries the settings that code outside the hooks needs. */
export interface EncodingTagEntry extends TagEntry {
  readonly hexCase?: HexCase;
  /** Strings are byte strings too, so a tag around a subtree would catch them. */
  readonly tagsLeaves?: boolean;
}

/** The text that tag 21, 22 or 23 asks for, in the `hexCase` of the codec that has this `config`. */
export function expectedText(bytes: Uint8Array, tag: number, config: Config): string {
  const entry: EncodingTagEntry | undefined = config.tags.get(tag);
  return bytesToText(bytes, encodings[tag - 21], entry?.hexCase);
}
