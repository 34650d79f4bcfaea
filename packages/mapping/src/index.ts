export type * from './error-codes.js';
export { instancesAsMaps } from './instances.js';
export { mapsAsPairs, Pairs } from './pairs.js';
export { type KeyFunctions, type KeyTable, renameKeys } from './rename-keys.js';
export { replacer, useToJSON } from './replacer.js';
export { reviver } from './reviver.js';
export type { Transform } from './transform.js';
