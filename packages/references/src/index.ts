export type * from './error-codes.js';
export type { ReferenceOptions } from './follow.js';
export { sharedValues } from './shared/extension.js';
export { stringRefs } from './strings/extension.js';
