import { ipv6Groups } from './syntax.js';

/** The 4 or 16 bytes of an address, or `undefined` when the text is none. */
export function parseAddress(text: string): Uint8Array | undefined {
  const isV4 = !text.includes(':');
  if (isV4 && !text.includes('.')) return undefined;
  const groups = ipv6Groups(isV4 ? `::${text}` : text)?.map((group) => Number.parseInt(group, 16));
  return groups && Uint8Array.from(groups.flatMap((group) => [group >> 8, group])).slice(isV4 ? 12 : 0);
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
