import type { KeyParameter } from './types.js';

export interface KeyType {
  readonly kty: number;
  /** Its `kty` in a JWK. */
  readonly name: string;
  /** Its parameters' labels. The names are those of JWK. */
  readonly labels: Partial<Record<KeyParameter, number>>;
  /** A key has all the parameters of at least one of these lists. */
  readonly needs: readonly (readonly (KeyParameter | 'alg')[])[];
}

export const keyTypes: readonly KeyType[] = [
  {
    kty: 1,
    name: 'OKP',
    labels: { crv: -1, x: -2, d: -4 },
    needs: [
      ['crv', 'x'],
      ['crv', 'd'],
    ],
  },
  {
    kty: 2,
    name: 'EC',
    labels: { crv: -1, x: -2, y: -3, d: -4 },
    needs: [
      ['crv', 'x', 'y'],
      ['crv', 'd'],
    ],
  },
  {
    kty: 3,
    name: 'RSA',
    labels: { n: -1, e: -2, d: -3, p: -4, q: -5, dp: -6, dq: -7, qi: -8 },
    needs: [['n', 'e']],
  },
  { kty: 4, name: 'oct', labels: { k: -1 }, needs: [['k']] },
  { kty: 7, name: 'AKP', labels: { pub: -1, priv: -2 }, needs: [['alg', 'pub']] },
];

export interface Curve {
  readonly crv: number;
  readonly name: string;
  readonly kty: number;
  /** The length in bytes of a coordinate, and of a private key. */
  readonly size: number;
}

/** RFC 9053 section 7.1 and RFC 8812 section 3.1. */
export const curves: readonly Curve[] = [
  { crv: 1, name: 'P-256', kty: 2, size: 32 },
  { crv: 2, name: 'P-384', kty: 2, size: 48 },
  { crv: 3, name: 'P-521', kty: 2, size: 66 },
  { crv: 4, name: 'X25519', kty: 1, size: 32 },
  { crv: 5, name: 'X448', kty: 1, size: 56 },
  { crv: 6, name: 'Ed25519', kty: 1, size: 32 },
  { crv: 7, name: 'Ed448', kty: 1, size: 57 },
  { crv: 8, name: 'secp256k1', kty: 2, size: 32 },
];

export const findCurve = (crv: unknown): Curve | undefined => curves.find((curve) => curve.crv === crv);

export const findKeyType = (kty: unknown): KeyType | undefined =>
  keyTypes.find((type) => type.kty === (typeof kty === 'bigint' ? Number(kty) : kty));

export const privateParameters: readonly KeyParameter[] = ['d', 'p', 'q', 'dp', 'dq', 'qi', 'priv'];

/** The JWK names of operations 1 to 10 (RFC 9052 section 7.1). JWK signs and verifies MACs too. */
export const operations: readonly string[] = [
  'sign',
  'verify',
  'encrypt',
  'decrypt',
  'wrapKey',
  'unwrapKey',
  'deriveKey',
  'deriveBits',
  'sign',
  'verify',
];
