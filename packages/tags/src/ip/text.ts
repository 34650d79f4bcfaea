import { isIpv6 } from './syntax.js';

const bytesOfGroup = (group: string) =>
  group.includes('.') ? group.split('.').map(Number) : [Number(`0x${group}`) >> 8, Number(`0x${group}`)];

/** The 4 or 16 bytes of an address, or `undefined` when the text is none. */
export function parseAddress(text: string): Uint8Array | undefined {
  if (!text.includes(':')) return text.includes('.') ? parseAddress(`::${text}`)?.slice(12) : undefined;
  if (!isIpv6(text)) return undefined;
  const [head, tail = []] = text
    .split('::')
    .map((half) => (half ? half.split(':').flatMap(bytesOfGroup) : []));
  return Uint8Array.of(...head, ...new Uint8Array(16 - head.length - tail.length), ...tail);
}

/** Dotted decimal, or the one spelling of an IPv6 address that RFC 5952 recommends. */
export function formatAddress(bytes: Uint8Array): string {
  if (bytes.length === 4) return bytes.join('.');
  let text = ':';
  for (let at = 0; at < 16; at += 2) text += `${(bytes[at] * 256 + bytes[at + 1]).toString(16)}:`;
  if (text.startsWith(':0:0:0:0:0:ffff:')) return `::ffff:${bytes.slice(12).join('.')}`;
  const [longestZeros] = (text.match(/(:0){2,}:/g) ?? []).sort((a, b) => b.length - a.length);
  return (longestZeros ? text.replace(longestZeros, '::') : text).replace(/^:(?!:)|(?<!:):$/g, '');
}
