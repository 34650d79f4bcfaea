import { CborError, createCodec, Tagged } from '@cborkit/core';
import { CalendarDate, Decimal, Embedded, restrictTags, standardTags, Uuid } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { describeData } from '#test/data';
import { rfcVectors } from '#test/rfc-vectors';

const codecWith = (tags, options) => createCodec({ extensions: standardTags(tags), ...options });
const codec = codecWith();

describeData('rfc8949', 'every RFC 8949 vector, with the standard tags', (data) => {
  // The suites are read with no tags, so what a tag should become is worked out here, by other means.
  const meanings = {
    0: (text) => new Date(text),
    1: (seconds) => new Date(seconds * 1000),
    2: (bytes) => BigInt(`0x${toHex(bytes)}`),
    3: (bytes) => -1n - BigInt(`0x${toHex(bytes)}`),
    24: (bytes) => new Embedded('IETF', bytes),
    32: (text) => new URL(text),
  };
  const meaningOf = (item) => {
    if (item instanceof Map) return new Map([...item].map((entry) => entry.map(meaningOf)));
    return (item instanceof Tagged && meanings[item.tag]?.(item.value)) || item;
  };

  for (const { title, encoded, decoded, fail, roundtrip, encodeOptions } of rfcVectors(data)) {
    test(title, () => {
      if (fail) return expect(thrown(() => codec.decode(encoded))).toBeInstanceOf(CborError);
      expect(codec.decode(encoded)).toStrictEqual(meaningOf(decoded));
      const asked = codecWith(
        { dates: { encodeAs: encodeOptions?.dateTag === 0 ? 'date-time' : 'seconds' } },
        { floats: encodeOptions?.avoidInts ? 'boxed' : 'number' },
      );
      if (roundtrip) expect(toHex(asked.encode(asked.decode(encoded)))).toBe(toHex(encoded));
    });
  }
});

describeData('cardano', 'Cardano blocks, which hold sets and embedded items', (data) => {
  const blocks = data.list().filter((name) => /\.(block|hex)$/.test(name));
  test.each(blocks)('%s is stable once decoded', (name) => {
    const bytes = codec.encode(codec.decode(fromHex(data.text(name))));
    expect(toHex(codec.encode(codec.decode(bytes))) === toHex(bytes)).toBe(true);
  });
});

test('policies for strings and bytes do not reach the content of a tag', () => {
  const policy = textTags({ encodeBytesAs: 'base64', decodeAs: 'string', stringsAsBytes: true });
  const plain = codecWith({ dates: { encodeAs: 'date-time' } });
  const texting = plain.extend({ extensions: policy });
  const values = [
    new Date(0),
    new CalendarDate(0),
    2n ** 70n,
    new Decimal(2n ** 70n, 1),
    new URL('a:b'),
    new Uuid(new Uint8Array(16)),
    Int16Array.of(-1),
    new Embedded(1, Uint8Array.of(1)),
  ];
  expect(texting.encode(values)).toEqual(plain.encode(values));
  expect(texting.decode(plain.encode(new Tagged(23, values)))).toStrictEqual(values);
});

test('no test of a type sees plain objects or arrays', () => {
  const seen = [...codec.config.types.values()].filter((type) => type.test).map((type) => type.sees);
  expect(new Set(seen)).toEqual(new Set(['instances']));
});

test('the self-described tag is read anywhere, and written on request', () => {
  expect(codec.decode(fromHex('d9d9f781d9d9f701'))).toEqual([1]);
  expect(toHex(codec.encode([1]))).toBe('8101');
  expect(toHex(codecWith({ selfDescribed: { prefix: true } }).encode([new Embedded(1)]))).toBe(
    'd9d9f781d8184101',
  );
});

test('an extension that is left out leaves its tag alone', () => {
  expect(codecWith({ dates: false, sets: true }).decode(fromHex('c101'))).toStrictEqual(new Tagged(1, 1));
});

test.each([[{ refuse: [2n, 3, 2n ** 63n] }], [{ allow: [1] }]])(
  'tags can be restricted: %o',
  (restriction) => {
    const restricted = codec.extend({ extensions: restrictTags(restriction) });
    const refusal = { name: 'UnacceptableItemError', code: 'refused-tag', path: [0] };
    for (const value of [2n ** 64n, new Tagged(2n ** 63n, 0)]) {
      expect(thrown(() => restricted.encode([value]))).toMatchObject(refusal);
      expect(thrown(() => restricted.decode(codec.encode([value])))).toMatchObject({ ...refusal, offset: 1 });
    }
    expect(restricted.decode(restricted.encode(new Date(0)))).toEqual(new Date(0));
  },
);

test.each([
  () => standardTags({ date: false }),
  () => standardTags({ dates: { encodeAs: 0 } }),
  () => standardTags({ dates: 'text' }),
  () => standardTags({ sets: {} }),
  () => restrictTags({}),
  () => restrictTags({ allow: [], refuse: [] }),
  () => restrictTags({ refuse: ['2'] }),
])('%s is a ConfigError', (make) => expect(thrown(make).name).toBe('ConfigError'));
