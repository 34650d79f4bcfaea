import { inSize } from '../keys/integers.js';
import type { Bytes } from './runtime.js';

const integerTag = 2;
const octetStringTag = 4;
const oidTag = 6;
const sequenceTag = 0x30;

/** An ECDSA signature in DER (RFC 3279 section 2.2.3) as r and s side by side, or `undefined` if it is none. */
export function signatureFromDer(der: Uint8Array, size: number): Bytes | undefined {
  const isLong = der[1] === 0x81;
  let at = isLong ? 3 : 2;
  const length = der[at - 1];
  if (der[0] !== sequenceTag || length !== der.length - at || isLong !== length > 0x7f) return undefined;
  const signature = new Uint8Array(size * 2);
  for (const place of [0, size]) {
    const end = at + 2 + der[at + 1];
    if (der[at] !== integerTag || !(end <= der.length)) return undefined;
    const digits = der.subarray(at + 2, end);
    // DER has one encoding for each number: not negative, and with no needless zero.
    const isCanonical = digits[0] ? digits[0] < 0x80 : digits[1] > 0x7f;
    const integer = isCanonical && inSize(digits, size);
    if (!integer) return undefined;
    signature.set(integer, place);
    at = end;
  }
  return at === der.length ? signature : undefined;
}

/** Every element made here is shorter than 128 bytes, so its length takes one. */
function element(tag: number, ...parts: Iterable<number>[]): number[] {
  const content = parts.flatMap((part) => [...part]);
  return [tag, content.length, ...content];
}

const ecPublicKeyOid = [0x2a, 0x86, 0x48, 0xce, 0x3d, 2, 1];

/** By `crv` (RFC 5480 and 8410). */
const curveOids: Record<number, number[]> = {
  1: [0x2a, 0x86, 0x48, 0xce, 0x3d, 3, 1, 7],
  2: [0x2b, 0x81, 4, 0, 34],
  3: [0x2b, 0x81, 4, 0, 35],
  4: [0x2b, 101, 110],
  5: [0x2b, 101, 111],
  6: [0x2b, 101, 112],
  7: [0x2b, 101, 113],
  8: [0x2b, 0x81, 4, 0, 10],
};

/** A COSE private key may lack its public half. A JWK may not, so such a key is imported as PKCS #8. */
export function toPkcs8(isEc2: boolean, crv: number, d: Uint8Array): Bytes {
  const curve = element(oidTag, curveOids[crv]);
  const secret = element(octetStringTag, d);
  return Uint8Array.from(
    element(
      sequenceTag,
      element(integerTag, [0]),
      element(sequenceTag, isEc2 ? element(oidTag, ecPublicKeyOid) : [], curve),
      element(octetStringTag, isEc2 ? element(sequenceTag, element(integerTag, [1]), secret) : secret),
    ),
  );
}
