export { dagCborCodec } from './block-codec.js';
export type * from './error-codes.js';
export { type DagCborOptions, dagCbor } from './preset.js';
