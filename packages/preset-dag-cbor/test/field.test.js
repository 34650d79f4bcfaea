import { createCodec, Float } from '@cborkit/core';
import { dagCborCodec as codec, dagCbor } from '@cborkit/preset-dag-cbor';
import { strictFloat } from '@cborkit/strict-float';
import { standardTags } from '@cborkit/tags';
import * as ipld from '@ipld/dag-cbor';
import { CID } from 'multiformats/cid';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const relaxed = createCodec({ extensions: dagCbor({ strict: false }) });
const link = CID.parse('QmRgutAxd8t7oGkSm4wmeuByG6M51wcTso6cubDdQtuEfL');

test('the number -0 is written as other implementations write it', () => {
  const value = { a: [Math.round(-0.2)], b: -0 };
  for (const { encode } of [codec, relaxed]) expect(toHex(encode(value))).toBe(toHex(ipld.encode(value)));
});

test.each(['fb8000000000000000', 'f98000'])(
  'the float %s is read only without strict, and written as 0.0',
  (hex) => {
    expect(thrown(() => codec.decode(fromHex(hex))).code).toBe('refused-float');
    const value = relaxed.decode(fromHex(hex));
    expect(value).toStrictEqual(new Float(-0));
    expect(toHex(relaxed.encode(value))).toBe('fb0000000000000000');
    expect(thrown(() => codec.encode(value)).code).toBe('refused-float');
  },
);

test('a link is written only if it can be read', () => {
  expect(codec.decode(codec.encode(link))).toEqual(link);
  for (const bytes of [link.bytes.subarray(1), fromHex('015500'), fromHex('01d5000000')]) {
    expect(thrown(() => codec.encode({ ...link, bytes, '/': bytes }))).toMatchObject({
      name: 'EncodeError',
      code: 'tag-content',
    });
  }
});

test('links count against maxMemory', () => {
  const bytes = codec.encode(Array(100).fill(link));
  expect(thrown(() => codec.extend({ maxMemory: 50_000 }).decode(bytes)).code).toBe('max-memory');
});

test('the preset may be given twice, and cannot be weakened', () => {
  expect(toHex(codec.extend({ extensions: dagCbor() }).encode(1.5))).toBe('fb3ff8000000000000');
  for (const extensions of [
    dagCbor({ strict: false }),
    dagCbor({ wholeFloats: 'number' }),
    strictFloat({ encodeWidth: 32 }),
  ]) {
    expect(thrown(() => codec.extend({ extensions })).name).toBe('ConfigError');
  }
});

test('a Map is a plain map beside the standard tags', () => {
  const both = createCodec({ extensions: [standardTags(), dagCbor()] });
  expect(toHex(both.encode(new Map([['a', 1]])))).toBe('a1616101');
});

test('it differs from @ipld/dag-cbor as the README says', () => {
  const alike = createCodec({
    extensions: dagCbor({ strict: false, wholeFloats: 'number' }),
    invalidText: 'replace',
  });
  for (const bytes of ['a2616200616100', 'f93e00', 'fb8000000000000000', '61ff'].map(fromHex)) {
    expect(() => codec.decode(bytes)).toThrow();
    expect(alike.decode(bytes)).toEqual(ipld.decode(bytes));
  }
  expect([ipld.decode(fromHex('f7')), ipld.decode(codec.encode(new Float(1)))]).toEqual([null, 1]);
  expect(toHex(alike.encode('\ud800'))).toBe(toHex(ipld.encode('\ud800')));
  expect([toHex(ipld.encode(Int8Array.of(1))), thrown(() => codec.encode(Int8Array.of(1))).code]).toEqual([
    '4101',
    'unmapped',
  ]);
  const map = new Map([['', 0]]);
  expect([toHex(codec.encode(map)), thrown(() => ipld.encode(map)).name]).toEqual(['a16000', 'Error']);
});
