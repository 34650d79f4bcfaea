import { fromUtf8 } from './utf8.js';

type Native = Uint8Array & { toHex(this: Uint8Array): string };

const digitOf = (value: number) => value + (value < 10 ? 48 : 87);

/** Bytes as lower-case hex digits. */
export function toHex(bytes: Uint8Array): string {
  if (Object.hasOwn(Uint8Array.prototype, 'toHex')) return (Uint8Array.prototype as Native).toHex.call(bytes);
  const digits = new Uint8Array(bytes.length * 2);
  for (let at = 0; at < bytes.length; at++) {
    digits[at * 2] = digitOf(bytes[at] >> 4);
    digits[at * 2 + 1] = digitOf(bytes[at] & 15);
  }
  return fromUtf8(digits) as string;
}

function nibbleOf(unit: number): number {
  const letter = (unit | 32) - 87;
  return (unit ^ 48) < 10 ? unit ^ 48 : letter > 9 && letter < 16 ? letter : -1;
}

/** The bytes that pairs of hex digits spell, in either case; `undefined` for any other text. */
export function fromHex(hex: string): Uint8Array<ArrayBuffer> | undefined {
  if (hex.length % 2) return;
  const bytes = new Uint8Array(hex.length / 2);
  for (let at = 0; at < bytes.length; at++) {
    const byte = (nibbleOf(hex.charCodeAt(at * 2)) << 4) | nibbleOf(hex.charCodeAt(at * 2 + 1));
    if (byte < 0) return;
    bytes[at] = byte;
  }
  return bytes;
}
