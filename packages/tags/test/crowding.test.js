import { createCodec, encode, Tagged } from '@cborkit/core';
import { decodeSequence } from '@cborkit/stream';
import { expect, test } from 'vitest';
import { standardTags } from '../src/index.ts';

const codec = createCodec({ extensions: standardTags() });
// V8 hashes a bigint by its low 64 bits.
const crowd = new Map(Array.from({ length: 2000 }, (_, index) => [BigInt(index + 1) << 64n, 0]));
const bytes = codec.encode(crowd);
const refusal = expect.objectContaining({ code: 'colliding-keys' });

test('each call bears one small crowd of keys', () => {
  for (let call = 0; call < 3; call++) expect(codec.decode(bytes).size).toBe(2000);
});

test('a second crowd is refused, in an item or a sequence', () => {
  expect(() => codec.decode(Buffer.concat([Buffer.of(0x82), bytes, bytes]))).toThrow(refusal);
  expect(() => [...decodeSequence(Buffer.concat([bytes, bytes]), codec)]).toThrow(refusal);
});

test('no crowd is borne in an embedded item, or where keys may repeat', () => {
  expect(() => codec.decode(encode(new Tagged(24, bytes)))).toThrow(refusal);
  expect(() => codec.extend({ duplicateKeys: 'last' }).decode(bytes)).toThrow(refusal);
});
