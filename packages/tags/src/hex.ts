const digits = '0123456789abcdef';

export function toHex(bytes: Uint8Array): string {
  let hex = '';
  for (const byte of bytes) hex += digits[byte >> 4] + digits[byte & 15];
  return hex;
}

/** The bytes of hex digits that are known to be valid. An odd count has a zero put in front. */
export function fromHex(hex: string): Uint8Array {
  const even = hex.length % 2 ? `0${hex}` : hex;
  const bytes = new Uint8Array(even.length / 2);
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] = Number.parseInt(even.slice(index * 2, index * 2 + 2), 16);
  }
  return bytes;
}
