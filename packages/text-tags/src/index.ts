export { bytesToText, type Encoding, type HexCase, textToBytes } from './base-n.js';
export { type Conversions, conversions } from './conversions.js';
export type * from './error-codes.js';
export { withEncoding } from './mark.js';
export { expectedText, type Spelling, spelling } from './spelling.js';
export { type TextTagsOptions, textTags } from './text-tags.js';
