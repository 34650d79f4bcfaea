const dottedQuad = /(?<=^|:)((25[0-5]|(2[0-4]|1\d|[1-9]?)\d)(\.(?!$)|$)){4}$/;

/** The eight groups of an IPv6 address in hex (RFC 4291 section 2.2), or `undefined` for other text. */
export function ipv6Groups(text: string): string[] | undefined {
  if (text.length > 45) return undefined;
  const halves = text
    .replace(dottedQuad, (quad) => quad.replace(/(\d+)\.(\d+)/g, groupOf).replace('.', ':'))
    .split('::');
  const [head, tail = []] = halves.map((half) => (half ? half.split(':') : []));
  const missing = 8 - head.length - tail.length;
  if (halves.length !== (missing ? 2 : 1) || missing < 0) return undefined;
  const groups = [...head, ...Array(missing).fill('0'), ...tail];
  return groups.every((group) => /^[\da-f]{1,4}$/i.test(group)) ? groups : undefined;
}

const groupOf = (_: string, high: string, low: string) => (+high * 256 + +low).toString(16);
