import { ipv6Groups } from './ip/syntax.js';

// Each pattern here is a run of one character class or has a bounded length, so matching takes linear time.

/** RFC 3986 appendix B, which splits any text: scheme, authority, path, query and fragment. */
const parts = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)([^#]*)#?(.*)/s;
const authority = /^(?:[^@[\]]*@)?(?:\[([^@[\]]*)\]|[^@:[\]]*)(?::\d*)?$/;
const stray = /[^\w!$&-;=?@~%]+|%(?![\da-f]{2})/gi;
/** `URL` leaves `[ \ ] ^ { | }`, the backtick and a lone `%` in a query, and such queries are everywhere. */
const strayInQuery = /[^!$-;=?-~]+|%(?![\da-f]{2})(?=\w)/gi;

/** Whether text is a URI reference (RFC 3986 section 4.1), but for the punctuation that queries carry. */
export function isUriReference(text: string): boolean {
  const [, scheme = 'a', host = '', path, query, fragment] = parts.exec(text) as string[];
  const literal = authority.exec(host);
  return (
    /^[a-z][a-z\d+.-]*$/i.test(scheme) &&
    !!literal &&
    (literal[1] === undefined || /^v[\da-f]+\.[^%]+$/i.test(literal[1]) || !!ipv6Groups(literal[1])) &&
    `${host.replace(/\[(.*)\]/, '$1')}/${path}/${fragment}`.search(stray) < 0 &&
    query.search(strayInQuery) < 0
  );
}

/** The text of a `URL`, with escapes for the characters that `URL` tolerates and RFC 3986 does not. */
export function escapeStrays(href: string): string {
  const [, scheme, host, path, query, fragment] = parts.exec(href) as string[];
  const escaped = (part: string, pattern = stray) => part.replace(pattern, encodeURIComponent);
  const start = host === undefined ? '' : `//${host.replace(/^[^[]*/, (name) => escaped(name))}`;
  const end = href.includes('#') ? `#${escaped(fragment)}` : '';
  return `${scheme}:${start}${escaped(path)}${escaped(query, strayInQuery)}${end}`;
}
