export { dagCborCodec } from './block-codec.js';
export { type DagCborOptions, dagCbor } from './preset.js';
