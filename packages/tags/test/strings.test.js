import { createCodec, encode, Tagged } from '@cborkit/core';
import { Embedded, standardTags, Uuid } from '@cborkit/tags';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecWith = (tags, options) => createCodec({ extensions: standardTags(tags), ...options });
const codec = codecWith();

describe('embedded CBOR', () => {
  test.each([0, 22, 23, 300, 70_000])('an item with %i characters gets the shortest head', (length) => {
    const text = 'x'.repeat(length);
    expect(toHex(encode([new Embedded(text), 1]))).toBe(toHex(encode([new Tagged(24, encode(text)), 1])));
  });

  test('the original bytes are kept, apart from the input, and written back', () => {
    const input = fromHex('d818 48 9f d818 42 1801 00 ff');
    const outer = codec.decode(input);
    input.fill(0);
    expect(outer.value).toStrictEqual([new Embedded(1, fromHex('1801')), 0]);
    expect(outer.value[0].bytes.buffer).toBe(outer.bytes.buffer);
    expect(toHex(codec.encode(outer))).toBe('d818489fd81842180100ff');
  });

  test('chunks are joined', () => {
    expect(codec.decode(fromHex('d8185f42d818424101ff')).value).toStrictEqual(new Embedded(1, fromHex('01')));
  });

  test.each(['d81801', 'd81840', 'd8184118', 'd818420000', 'd81841ff'])('%s is invalid', (hex) => {
    expect(thrown(() => codec.decode(fromHex(hex))).name).toBe('InvalidError');
  });

  test('the limits of the outer item hold inside', () => {
    let bytes = encode(0);
    for (let depth = 0; depth < 2000; depth++) bytes = encode(new Tagged(24, bytes));
    expect(thrown(() => codec.decode(bytes)).name).toBe('LimitError');
    const pair = encode([new Embedded([1, 2]), new Embedded([3, 4])]);
    expect(thrown(() => codecWith({}, { maxItems: 5 }).decode(pair)).code).toBe('max-items');
  });
});

describe('URIs', () => {
  const uri = (text) => encode(new Tagged(32, text));

  test.each(['https://example.com/a?b=c#d', 'urn:isbn:0451450523', 'https://example.com/?q=a|b{c}%'])(
    '%s comes back as a URL',
    (href) => {
      expect(codec.encode(new URL(href))).toEqual(uri(href));
      expect(codec.decode(uri(href))).toStrictEqual(new URL(href));
    },
  );

  test.each(['', '../a', '//example.com/a:b', '#top'])('the reference %j stays tagged', (text) => {
    expect(codec.decode(uri(text))).toStrictEqual(new Tagged(32, text));
  });

  test('the exact text can be kept', () => {
    const bytes = uri('HTTP://Example.com:80');
    expect(codec.decode(bytes).href).toBe('http://example.com/');
    expect(encode(codecWith({ uris: { decodeAs: 'tagged' } }).decode(bytes))).toEqual(bytes);
  });

  test.each([1, 'a b', ' http://a/', 'http://a/\n', 'http://a\\@b/', 'http://[', '1:2', '%zz', '#a#b', 'é'])(
    '%j is invalid',
    (text) => expect(thrown(() => codec.decode(uri(text))).code).toBe('tag-content'),
  );
});

describe('UUIDs', () => {
  const hex = '8b0d1a20dcc511d9bda90002a5d5c51b';

  test('one comes back in lower case', () => {
    expect(toHex(encode(new Uuid('8B0D1A20-DCC5-11D9-BDA9-0002A5D5C51B')))).toBe(`d82550${hex}`);
    expect(`${codec.decode(fromHex(`d82550${hex}`))}`).toBe('8b0d1a20-dcc5-11d9-bda9-0002a5d5c51b');
  });

  test('any other length is refused', () => {
    for (const input of ['d82540', `d82551${hex}00`, 'd82560']) {
      expect(thrown(() => codec.decode(fromHex(input))).code).toBe('tag-content');
    }
    for (const value of [hex, new Uint8Array(17), undefined]) {
      expect(thrown(() => new Uuid(value)).code).toBe('invalid-value');
    }
  });
});
