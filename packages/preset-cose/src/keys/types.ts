import type { Label } from '../labels.js';

/** RFC 9052 section 7.1. */
interface CommonParameters {
  kid?: Uint8Array;
  alg?: Label;
  keyOps?: Label[];
  baseIv?: Uint8Array;
  /** Every other parameter, by its label. */
  others?: Map<Label, unknown>;
}

/** An octet key pair, such as Ed25519 (RFC 9053 section 7.2). */
interface OkpKey extends CommonParameters {
  kty: 1;
  crv: Label;
  x?: Uint8Array;
  d?: Uint8Array;
}

/** RFC 9053 section 7.1.1. A boolean `y` is the sign bit of a compressed point. */
interface Ec2Key extends CommonParameters {
  kty: 2;
  crv: Label;
  x?: Uint8Array;
  y?: Uint8Array | boolean;
  d?: Uint8Array;
}

/** RFC 8230 section 4. */
interface RsaKey extends CommonParameters {
  kty: 3;
  n: Uint8Array;
  e: Uint8Array;
  d?: Uint8Array;
  p?: Uint8Array;
  q?: Uint8Array;
  dp?: Uint8Array;
  dq?: Uint8Array;
  qi?: Uint8Array;
}

/** RFC 9053 section 7.3. */
interface SymmetricKey extends CommonParameters {
  kty: 4;
  k: Uint8Array;
}

/** An algorithm key pair, such as ML-DSA. */
interface AkpKey extends CommonParameters {
  kty: 7;
  alg: Label;
  pub: Uint8Array;
  priv?: Uint8Array;
}

type KnownKey = OkpKey | Ec2Key | RsaKey | SymmetricKey | AkpKey;

type NamesIn<Key> = Key extends unknown ? keyof Key : never;

export type KeyParameter = Exclude<NamesIn<KnownKey>, keyof CommonParameters | 'kty'>;

/** A key of any other type has its own parameters in `others`. */
interface OtherKey extends CommonParameters, Partial<Record<KeyParameter, undefined>> {
  kty: Label;
}

export type CoseKey = KnownKey | OtherKey;

/** Any key, for code that goes by tables. */
export type AnyKey = CommonParameters & { kty: Label } & Partial<Record<KeyParameter, unknown>>;
