import { isIPv6 } from 'node:net';
import { createCodec, encode, Tagged } from '@cborkit/core';
import { uris } from '@cborkit/tags';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { thrown } from '#test/bytes';

const codecWith = (options) => createCodec({ extensions: uris(options) });
const codec = codecWith();
const uri = (text) => encode(new Tagged(32, text));

const beyondUrl = [
  'http://a:99999/',
  'http://[v1.a:b]/',
  'http:',
  'http://',
  'http://a%00/',
  'http://1.2.3.4.5/',
];
const invalid = [
  ...['http://a/%zz', 'mailto:a b', 'http://a/?q=%zz', 'http://a/#%4', 'http://a/a|b', 'http://a/[0]'],
  ...['http://a:b/', 'http://a@b@c/', 'http://[::g]/', 'http://[::1]x/', 'http://[1.2.3.4]/', '//[v1.]'],
  ...['http://[::1%25eth0]/', 'a:b#c#d', ':a', '+a:b', 'a:"', 'a:?"', 'http://é/', 'a:\u212a', 'a:b\n'],
];

test.each(beyondUrl)('%s is valid, and stays tagged', (text) => {
  expect(codec.decode(uri(text))).toStrictEqual(new Tagged(32, text));
});

test.each(invalid)('%j is invalid', (text) => {
  expect(thrown(() => codec.decode(uri(text))).code).toBe('tag-content');
});

test.each(['ldap://[2001:db8::7]/c=GB?objectClass?one', 'http://u:p@a:80/%41?a[]=1#/?', 'tel:+1-816', 'a:'])(
  '%s is a URL',
  (text) => expect(codec.decode(uri(text))).toStrictEqual(new URL(text)),
);

test('an IPv6 literal is judged as Node judges it', () => {
  const unit = fc.constantFrom('0', 'f:', 'a1:', ':', '::', '1:2:3:', '1.2.3.4', '255.', '01.', '1', 'ffff');
  const text = fc.oneof(fc.ipV6(), fc.string({ unit, maxLength: 7 }));
  const isRead = (literal) => {
    try {
      return !!codec.decode(uri(`//[${literal}]`));
    } catch {
      return false;
    }
  };
  fc.assert(
    fc.property(text, (literal) => isRead(literal) === isIPv6(literal)),
    { seed: 1, numRuns: 5000 },
  );
});

test.each([
  ['http://a/%zz', 'http://a/%25zz'],
  ['mailto:a b', 'mailto:a%20b'],
  ['http://[::1]/a|[0]?|#b#', 'http://[::1]/a%7C%5B0%5D?|#b%23'],
])('the URL %s is written as %s, or as it is on request', (href, escaped) => {
  expect(codec.encode(new URL(href))).toEqual(uri(escaped));
  const lenient = codecWith({ lenient: true });
  expect(lenient.encode(new URL(href))).toEqual(uri(href));
  expect(lenient.decode(uri(href))).toStrictEqual(new URL(href));
});

test('every URL that is written is read', () => {
  const start = fc.constantFrom('http://a', 'a:', 'a://', 'file:///', 'http://u:');
  fc.assert(
    fc.property(start, fc.string(), (scheme, rest) => {
      fc.pre(URL.canParse(scheme + rest));
      expect(codec.decode(codec.encode(new URL(scheme + rest)))).toBeInstanceOf(URL);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test.each(['http://', 'HTTPS:', 'ws:///u@'])('a very long host after %s is not given to URL', (start) => {
  const text = `${start}${'%E4%B8%80'.repeat(200)}/`;
  expect(codec.decode(uri(text))).toStrictEqual(new Tagged(32, text));
});

describe.each([
  ['no URL', undefined],
  [
    'a partial URL',
    class {
      constructor(text) {
        this.href = text.endsWith('/') ? text : `${text}/`;
      }
    },
  ],
])('with %s', (_, standIn) => {
  afterEach(() => vi.unstubAllGlobals());

  test('URIs are still checked, and keep their text', () => {
    vi.stubGlobal('URL', standIn);
    const bare = codecWith();
    expect(bare.decode(uri('http://a/b'))).toStrictEqual(new Tagged(32, 'http://a/b'));
    for (const text of invalid) expect(thrown(() => bare.decode(uri(text))).code).toBe('tag-content');
    if (standIn) expect(bare.encode(new URL('http://a/b c'))).toEqual(uri('http://a/b%20c/'));
  });
});
