import { type Codec, createCodec } from '@cborkit/core';
import type { BlockCodec } from 'multiformats/codecs/interface';
import { dagCbor } from './preset.js';

/** A codec with `dagCbor()` that is also a `BlockCodec` of multiformats. */
export const dagCborCodec: BlockCodec<0x71, unknown> & Codec = /* @__PURE__ */ (() =>
  Object.freeze({ name: 'dag-cbor', code: 0x71, ...createCodec({ extensions: dagCbor() }) }))();
