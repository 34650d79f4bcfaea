import { createCodec, encode, Float, Tagged } from '@cborkit/core';
import { dagCborCodec as codec, dagCbor } from '@cborkit/preset-dag-cbor';
import fc from 'fast-check';
import { CID } from 'multiformats/cid';
import { create as createDigest } from 'multiformats/hashes/digest';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const link = CID.parse('bafkqabiaaebagba');
const linkHex = 'd82a4a00015500050001020304';
const asLink = (bytes) => encode(new Tagged(42, Uint8Array.of(0, ...bytes)));

test('a link is a CID, whichever copy of multiformats made it', () => {
  class OtherCid {}
  const older = Object.assign(new OtherCid(), { bytes: link.bytes });
  older.asCID = older;
  for (const value of [link, Object.assign(new OtherCid(), link), older, structuredClone(link)]) {
    expect(toHex(codec.encode([value]))).toBe(`81${linkHex}`);
  }
});

test('an object that only looks like a link is a map', () => {
  const bytes = Uint8Array.of(1);
  for (const value of [{ '/': `${link}` }, { '/': bytes, bytes }, { '/': 1, bytes: 1, multihash: 1 }]) {
    expect(codec.decode(codec.encode(value))).toEqual(value);
  }
});

test('links are read as multiformats reads them, and do not change with the input', () => {
  const code = fc.oneof(fc.nat(0x7f), fc.nat(0xfffff));
  const digest = fc
    .tuple(code, fc.uint8Array({ maxLength: 200, size: 'max' }))
    .map((parts) => createDigest(...parts));
  fc.assert(
    fc.property(code, digest, (format, multihash) => {
      const { bytes } = CID.createV1(format, multihash);
      const input = asLink(bytes);
      const decoded = codec.decode(input);
      input.fill(0);
      expect(decoded).toStrictEqual(CID.decode(bytes));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  '',
  '01',
  '0155',
  '015500',
  '01550001',
  '015500000a',
  '02550000',
  '01d5000000',
  '0155800000',
  '0155008000',
  '8100550000',
])('h%j is no CID', (hex) =>
  expect(thrown(() => codec.decode(asLink(fromHex(hex))))).toMatchObject({
    name: 'InvalidError',
    code: 'tag-content',
  }),
);

test('a whole float stays a float, so that its block keeps its hash', () => {
  const bytes = fromHex('83fb3ff0000000000000fb3ff800000000000001');
  expect(codec.decode(bytes)).toStrictEqual([new Float(1), 1.5, 1]);
  expect(codec.encode(codec.decode(bytes))).toEqual(bytes);
  expect(createCodec({ extensions: dagCbor({ wholeFloats: 'number' }) }).decode(bytes)).toStrictEqual([
    1, 1.5, 1,
  ]);
  expect(codec.extend({ floats: 'boxed' }).decode(bytes)).toStrictEqual([new Float(1), new Float(1.5), 1]);
});

test('keys are text', () => {
  expect(toHex(codec.encode(new Map(Object.entries({ aa: 1, b: 2 }))))).toBe('a261620262616101');
  expect(thrown(() => codec.encode(new Map([[Uint8Array.of(1), 1]]))).code).toBe('key-type');
  expect(thrown(() => codec.decode(fromHex('a2616100f600'))).code).toBe('key-type');
});

test('strict: false relaxes only what the specification lets it', () => {
  const relaxed = createCodec({ extensions: dagCbor({ strict: false }) });
  const old = fromHex(`b8036163f93e006162180161 61d900${linkHex.slice(2)}`);
  expect(toHex(relaxed.encode(relaxed.decode(old)))).toBe(`a36161${linkHex}6162016163fb3ff8000000000000`);
  for (const hex of ['9fff', 'f7', 'f97e00', 'c101', 'a10101', 'a2616100616100', '0000']) {
    expect(thrown(() => relaxed.decode(fromHex(hex))).name).toMatch(
      /^(UnacceptableItem|Invalid|Malformed)Error$/,
    );
  }
});

test('a link given as a Tagged is written only when it is a CID', () => {
  expect(toHex(codec.encode(new Tagged(42, Uint8Array.of(0, ...link.bytes))))).toBe(linkHex);
  for (const content of ['text', link.bytes, Uint8Array.of(0), Uint8Array.of(0, 1, 2)]) {
    const error = thrown(() => codec.encode(new Tagged(42, content)));
    expect(error).toMatchObject({ name: 'EncodeError', code: 'tag-content' });
  }
});
