import { ConfigError, createCodec, encode, Tagged } from '@cborkit/core';
import { textTags, withEncoding } from '@cborkit/text-tags';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecWith = (options, more) => createCodec({ extensions: [textTags(options)], ...more });
const bytes = fromHex('fbff');

describe('encoding', () => {
  test.each([
    ['base64url', 'd5'],
    ['base64', 'd6'],
    ['base16', 'd7'],
  ])('wraps every byte string for %s', (encodeBytesAs, tag) => {
    expect(toHex(codecWith({ encodeBytesAs }).encode([bytes, { a: Buffer.of() }]))).toBe(
      `82${tag}42fbffa16161${tag}40`,
    );
  });

  test('leaves the bytes of another tag alone', () => {
    expect(toHex(codecWith({ encodeBytesAs: 'base64' }).encode(new Tagged(2, bytes)))).toBe('c242fbff');
  });

  test('marks one value or a subtree, in any codec', () => {
    expect(toHex(encode([withEncoding(bytes, 'base16'), bytes]))).toBe('82d742fbff42fbff');
    expect(toHex(encode(withEncoding([bytes], 'base64')))).toBe('d68142fbff');
  });

  test('a mark wins over encodeBytesAs, up to its end', () => {
    const value = [withEncoding([bytes, withEncoding(bytes, 'base64url'), bytes], 'base16'), bytes];
    const codec = codecWith({ encodeBytesAs: 'base64', decodeAs: 'string' });
    expect(codec.decode(codec.encode(value))).toEqual([['FBFF', '-_8', 'FBFF'], '+/8=']);
  });

  test('a mark does not catch strings that are written as bytes', () => {
    const codec = codecWith({ stringsAsBytes: true, decodeAs: 'string' });
    expect(codec.decode(codec.encode(withEncoding({ a: 'b', c: bytes }, 'base16')))).toEqual({
      a: 'b',
      c: 'FBFF',
    });
  });

  test('a failure inside a mark does not outlive the call', () => {
    const codec = codecWith({ encodeBytesAs: 'base64' });
    expect(thrown(() => codec.encode(withEncoding([() => {}], 'base16'))).path).toEqual([0]);
    expect(toHex(codec.encode(bytes))).toBe('d642fbff');
  });

  test.each([
    [{ stringsAsBytes: true }, 'a141614162'],
    [{ keysAsBytes: true }, 'a141616162'],
    [{ stringsAsBytes: true, keysAsBytes: false }, 'a161614162'],
  ])('writes strings and field names with %j', (options, hex) => {
    expect(toHex(codecWith(options).encode({ a: 'b' }))).toBe(hex);
  });
});

describe('decoding', () => {
  const strings = codecWith({ decodeAs: 'string' });

  test('gives the bytes unchanged by default', () => {
    expect(codecWith().decode(fromHex('d682 42fbff d742fbff'))).toEqual([bytes, bytes]);
  });

  test.each([
    ['d542fbff', '-_8'],
    ['d642fbff', '+/8='],
    ['d742fbff', 'FBFF'],
    ['83 d540 d640 d740', ['', '', '']],
    ['d6 5f 41fb 40 41ff ff', '+/8='],
    ['d7 81 a1 6161 81 41ab', [{ a: ['AB'] }]],
    ['d7 83 41ab d541ab 41ab', ['AB', 'qw', 'AB']],
    ['82 d74161 4161', ['61', 'a']],
    ['d7 82 01 6161', [1, 'a']],
    ['d7 d863 41ab', new Tagged(99, 'AB')],
    ['82 a1416101 d7a1416101', [{ a: 1 }, { 61: 1 }]],
    ['5f 41c3 41a9 ff', 'é'],
    ['44 efbbbf61', '\ufeffa'],
  ])('%s reads as %j', (hex, value) => {
    expect(strings.decode(fromHex(hex))).toEqual(value);
  });

  test('hexCase and the UTF-8 mode change the text', () => {
    expect(codecWith({ decodeAs: 'string', hexCase: 'lower' }).decode(fromHex('d742fbff'))).toBe('fbff');
    expect(codecWith({ decodeAs: 'string', bytesAsText: 'utf8' }).decode(fromHex('d74161'))).toBe('a');
  });

  test('invalid UTF-8 follows the codec', () => {
    expect(thrown(() => strings.decode(fromHex('8141ff')))).toMatchObject({
      code: 'invalid-utf8',
      offset: 1,
      path: [0],
    });
    expect(codecWith({ decodeAs: 'string' }, { invalidText: 'replace' }).decode(fromHex('41ff'))).toBe(
      '\ufffd',
    );
  });

  test('a text key and a byte key that read alike are duplicates', () => {
    expect(thrown(() => strings.decode(fromHex('a2 616101 416102'))).code).toBe('duplicate-key');
  });

  test('a tag cut short does not reach the next call', () => {
    expect(thrown(() => strings.decode(fromHex('d78241ab'))).name).toBe('TruncatedError');
    expect(strings.decode(fromHex('4161'))).toBe('a');
  });
});

test.each([
  { encodeBytesAs: 'hex' },
  { decodeas: 'string' },
  { decodeAs: 'string', bytesAsText: 'forbid' },
  { stringsAsBytes: true, textAsBytes: 'base64' },
  null,
])('refuses the options %j', (options) => {
  expect(() => textTags(options)).toThrow(ConfigError);
});

test('keys that would be read as one string are not written', () => {
  const codec = createCodec({ extensions: [textTags({ encodeBytesAs: 'base64', decodeAs: 'string' })] });
  const beside = (text) => new Map([[text, 0]]).set(Uint8Array.of(1), 1);
  expect(thrown(() => codec.encode(beside('AQ=='))).code).toBe('unreadable');
  expect(codec.decode(codec.encode(beside('a')))).toEqual({ a: 0, 'AQ==': 1 });
});
