import { basename, dirname } from 'node:path';
import { CborError, createCodec, decode, Float } from '@cborkit/core';
import { dagCborCodec } from '@cborkit/preset-dag-cbor';
import { standardTags } from '@cborkit/tags';
import * as Block from 'multiformats/block';
import { CID } from 'multiformats/cid';
import { sha256 } from 'multiformats/hashes/sha2';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { describeData } from '#test/data';

describeData('dag-cbor', 'the IPLD codec fixtures', (data) => {
  test.each(data.list('.dag-cbor'))('%s encodes back to its CID', async (file) => {
    const form = { codec: dagCborCodec, hasher: sha256 };
    const { value } = await Block.decode({ bytes: data.bytes(file), ...form });
    const { cid } = await Block.encode({ value, ...form });
    expect(`${cid}`).toBe(basename(file, '.dag-cbor'));
  });

  test.each(data.list('.dag-json'))('%s is the value that is decoded', (file) => {
    const block = data.list('.dag-cbor').find((name) => dirname(name) === dirname(file));
    const fromDagJson = (_, value) => {
      if (typeof value?.['/'] === 'string') return CID.parse(value['/']);
      return value?.['/']?.bytes === undefined
        ? value
        : new Uint8Array(Buffer.from(value['/'].bytes, 'base64'));
    };
    const decoded = dagCborCodec.decode(data.bytes(block));
    if (typeof decoded === 'bigint') expect(`${decoded}`).toBe(data.text(file).trim());
    else expect(decoded).toEqual(JSON.parse(data.text(file), fromDagJson));
  });
});

describeData('dasl', 'the dag-cbor and basic cases of the DASL suite', (data) => {
  const cases = data
    .list('.json')
    .flatMap((file) => JSON.parse(data.text(file)))
    .filter(({ tags }) => tags.includes('dag-cbor') || tags.includes('basic'));
  const withTags = createCodec({ extensions: standardTags() });

  test.each(cases)('$type: $name', ({ type, data: hex }) => {
    const bytes = fromHex(hex);
    if (type === 'roundtrip') expect(toHex(dagCborCodec.encode(dagCborCodec.decode(bytes)))).toBe(hex);
    else if (type === 'invalid_in')
      expect(thrown(() => dagCborCodec.decode(bytes))).toBeInstanceOf(CborError);
    else {
      for (const value of [decode(bytes), withTags.decode(bytes)]) {
        // The suite means the float -0.0. The number -0 is whole, and is written as the integer 0.
        const given = Object.is(value, -0) ? new Float(value) : value;
        expect(thrown(() => dagCborCodec.encode(given))).toBeInstanceOf(CborError);
      }
    }
  });
});
