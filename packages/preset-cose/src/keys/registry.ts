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

/** RFC 9053 section 7.1. `size` is the length of a coordinate in a JWK. */
export const curves: readonly { crv: number; name: string; kty: number; size?: number }[] = [
  { crv: 1, name: 'P-256', kty: 2, size: 32 },
  { crv: 2, name: 'P-384', kty: 2, size: 48 },
  { crv: 3, name: 'P-521', kty: 2, size: 66 },
  { crv: 4, name: 'X25519', kty: 1 },
  { crv: 5, name: 'X448', kty: 1 },
  { crv: 6, name: 'Ed25519', kty: 1 },
  { crv: 7, name: 'Ed448', kty: 1 },
];

/** The algorithms that JOSE has too, with their names there. A name that occurs twice stands for the first. */
export const algorithms: readonly (readonly [name: string, alg: number])[] = [
  ['ES256', -7],
  ['ES384', -35],
  ['ES512', -36],
  ['ES256', -9],
  ['ES384', -51],
  ['ES512', -52],
  ['EdDSA', -8],
  ['Ed25519', -19],
  ['Ed448', -53],
  ['PS256', -37],
  ['PS384', -38],
  ['PS512', -39],
  ['RS256', -257],
  ['RS384', -258],
  ['RS512', -259],
  ['RS1', -65535],
  ['RSA-OAEP', -40],
  ['RSA-OAEP-256', -41],
  ['RSA-OAEP-512', -42],
  ['ML-DSA-44', -48],
  ['ML-DSA-65', -49],
  ['ML-DSA-87', -50],
  ['HS256', 5],
  ['HS384', 6],
  ['HS512', 7],
  ['A128GCM', 1],
  ['A192GCM', 2],
  ['A256GCM', 3],
  ['A128KW', -3],
  ['A192KW', -4],
  ['A256KW', -5],
];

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
