import { isIpv6 } from './ip/syntax.js';

// No run of characters in these patterns can hold what must follow it, so matching takes linear time.

/**
 * The head (a scheme or a start with no colon, then an authority or no `//`), the IPv6 literal in it,
 * the path, the query with its `#`, and the fragment.
 */
const parts =
  /^((?:[a-z][a-z\d+.-]*:|(?![^/?#]*:))(?:\/\/(?:[^/?#[\]@]*@)?(?:\[(?:v[\da-f]+\.[^/?#[\]@%]+|([^/?#[\]@]+))\]|[^/?#[\]@:]*)(?::\d*)?(?![^/?#])|(?!\/\/)))([^?#]*)([^#]*#?)(.*)/i;
const stray = /[^\w!$&-;=?@~%]+|%(?![\da-f]{2})/gi;
/** `URL` leaves `[ \ ] ^ { | }`, the backtick and a lone `%` in a query, and such queries are everywhere. */
const strayInQuery = /[ "<>]+|%(?![\da-f]{2})\b/gi;

const escaped = (part: string) => part.replace(stray, encodeURIComponent);

/**
 * Text as a URI reference (RFC 3986 section 4.1): the same, or with escapes for the ASCII characters that
 * have no place where they stand. `undefined` if no escape would make it one.
 */
export function asUriReference(text: string): string | undefined {
  const [, head, literal, path, query, fragment] = parts.exec(text) ?? [];
  if (head === undefined || /[^ -~]/.test(text) || (literal && !isIpv6(literal))) return undefined;
  return (
    head.replace(/[^[\]]+/g, escaped) +
    escaped(path) +
    query.replace(strayInQuery, encodeURIComponent) +
    escaped(fragment)
  );
}
