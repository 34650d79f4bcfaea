import { type Codec, createCodec, type Reader } from '@cborkit/core';
import { bignumFromBytes } from '@cborkit/core/kit';
import { writeBigInt } from '../bignum.js';

function readBignum(reader: Reader, tag: number | bigint): bigint {
  const bytes = reader.bytes(true);
  // On its way, the integer is a string of two digits a byte, and then a copy of that.
  reader.charge(bytes.length * 5);
  return bignumFromBytes(bytes, tag === 3);
}

let codec: Codec | undefined;

/** The codec for values when none is given: the core, with integers of any size. */
export function defaultCodec(): Codec {
  const tags = [2, 3].map((tag) => ({ tag, read: readBignum }));
  codec ??= createCodec({
    extensions: { name: 'bignums', tags, types: [{ class: BigInt, write: writeBigInt }] },
  });
  return codec;
}
