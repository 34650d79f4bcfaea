// What extensions and readers of their own are built from. These are functions, not methods of the
// cursor, because a bundler can drop a function that a program does not use.
export { fromHalf } from './float.js';
export { bignumFromBytes, bignumToBytes } from './kit/bignum.js';
export { type ReadWrappers, type WriteWrappers, wrapRead, wrapWrite } from './kit/chain.js';
export { classMapping } from './kit/class-mapping.js';
export { fromHex, toHex } from './kit/hex.js';
export { headSize, type ItemKind, kindOfInitial, nextKind, nextMajor } from './kit/kind.js';
export { MapKeys } from './kit/map-keys.js';
export { MapWalker } from './kit/map-walker.js';
export { mapWriter } from './kit/map-writer.js';
export {
  attempt,
  failAt,
  locate,
  locateWrite,
  lookAhead,
  type Mark,
  mark,
  memoryLeft,
  readAt,
  refund,
  rewind,
  seek,
} from './kit/position.js';
export { preset } from './kit/preset.js';
export { finishRecord, textAt, writeProperties } from './kit/records.js';
export { sharedFacet } from './kit/shared-facet.js';
export { discard, skip } from './kit/skip.js';
export { fromUtf8, toUtf8 } from './kit/utf8.js';
export { Initial, Major } from './major.js';
export { blank as blankObject, defineOwn } from './own.js';
export { printable } from './printable.js';
export { narrow } from './ranges.js';
export { readFrom } from './read/embedded.js';
export { Cost } from './read/memory.js';
export { builtinName, isPlain } from './runtime.js';
export { findRepeat } from './write/repeats.js';
