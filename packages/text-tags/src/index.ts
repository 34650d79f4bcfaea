export { bytesToText, type Encoding, type HexCase, textToBytes } from './base-n.js';
export { withEncoding } from './mark.js';
export { expectedText } from './tag-entry.js';
export { type TextTagsOptions, textTags } from './text-tags.js';
