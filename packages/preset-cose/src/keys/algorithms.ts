import type { Label } from '../labels.js';

/** A registered algorithm, and what it asks of a key (RFC 9053, 8230, 8812 and 9864). */
export interface Algorithm {
  readonly alg: number;
  /** Its name in JOSE. A name that occurs twice stands for the first. */
  readonly name: string | undefined;
  readonly family: Family;
  /** The size of its SHA-2 hash in bits, or 1 for SHA-1. */
  readonly hash: number | undefined;
  /** The curves that it works on. */
  readonly curves: readonly number[] | undefined;
  /** In bytes: an AES key, an HMAC tag, or an ML-DSA public key. */
  readonly size: number | undefined;
}

/** The key type of each family of algorithms. But for EdDSA and ML-DSA, the names are those of WebCrypto. */
export const keyTypeOf = {
  EdDSA: 1,
  ECDSA: 2,
  'RSA-PSS': 3,
  'RSASSA-PKCS1-v1_5': 3,
  'RSA-OAEP': 3,
  HMAC: 4,
  'AES-GCM': 4,
  'AES-KW': 4,
  'ML-DSA': 7,
} as const;

export type Family = keyof typeof keyTypeOf;

type Row = [
  alg: number,
  name: string | undefined,
  family: Family,
  hash?: number,
  curves?: number[],
  size?: number,
];

const nistCurves = [1, 2, 3];

const rows: readonly Row[] = [
  [-7, 'ES256', 'ECDSA', 256, nistCurves],
  [-35, 'ES384', 'ECDSA', 384, nistCurves],
  [-36, 'ES512', 'ECDSA', 512, nistCurves],
  [-9, 'ES256', 'ECDSA', 256, [1]],
  [-51, 'ES384', 'ECDSA', 384, [2]],
  [-52, 'ES512', 'ECDSA', 512, [3]],
  [-47, 'ES256K', 'ECDSA', 256, [8]],
  [-8, 'EdDSA', 'EdDSA', undefined, [6, 7]],
  [-19, 'Ed25519', 'EdDSA', undefined, [6]],
  [-53, 'Ed448', 'EdDSA', undefined, [7]],
  [-37, 'PS256', 'RSA-PSS', 256],
  [-38, 'PS384', 'RSA-PSS', 384],
  [-39, 'PS512', 'RSA-PSS', 512],
  [-257, 'RS256', 'RSASSA-PKCS1-v1_5', 256],
  [-258, 'RS384', 'RSASSA-PKCS1-v1_5', 384],
  [-259, 'RS512', 'RSASSA-PKCS1-v1_5', 512],
  [-65535, 'RS1', 'RSASSA-PKCS1-v1_5', 1],
  [-40, 'RSA-OAEP', 'RSA-OAEP', 1],
  [-41, 'RSA-OAEP-256', 'RSA-OAEP', 256],
  [-42, 'RSA-OAEP-512', 'RSA-OAEP', 512],
  [-48, 'ML-DSA-44', 'ML-DSA', undefined, undefined, 1312],
  [-49, 'ML-DSA-65', 'ML-DSA', undefined, undefined, 1952],
  [-50, 'ML-DSA-87', 'ML-DSA', undefined, undefined, 2592],
  [4, undefined, 'HMAC', 256, undefined, 8],
  [5, 'HS256', 'HMAC', 256, undefined, 32],
  [6, 'HS384', 'HMAC', 384, undefined, 48],
  [7, 'HS512', 'HMAC', 512, undefined, 64],
  [1, 'A128GCM', 'AES-GCM', undefined, undefined, 16],
  [2, 'A192GCM', 'AES-GCM', undefined, undefined, 24],
  [3, 'A256GCM', 'AES-GCM', undefined, undefined, 32],
  [-3, 'A128KW', 'AES-KW', undefined, undefined, 16],
  [-4, 'A192KW', 'AES-KW', undefined, undefined, 24],
  [-5, 'A256KW', 'AES-KW', undefined, undefined, 32],
];

export const algorithms: readonly Algorithm[] = /* @__PURE__ */ rows.map(
  ([alg, name, family, hash, curves, size]) => ({ alg, name, family, hash, curves, size }),
);

export const findAlgorithm = (alg: Label | undefined): Algorithm | undefined =>
  algorithms.find((known) => known.alg === alg);

/** HMAC and AES-CBC-MAC (RFC 9053 section 3). */
export const isMac = (alg: Label | undefined): boolean =>
  [4, 5, 6, 7, 14, 15, 25, 26].includes(alg as number);

/** The ranges that the registry gives to ciphers, MACs, hashes, key wrap and key agreement. */
const otherRanges = [
  [-45, -40],
  [-34, -25],
  [-18, -10],
  [-6, 34],
];

/** An algorithm that is not known here may be a signature algorithm that was registered later. */
export const maySign = (alg: Label): boolean =>
  typeof alg !== 'number' || !otherRanges.some(([first, last]) => alg >= first && alg <= last);
