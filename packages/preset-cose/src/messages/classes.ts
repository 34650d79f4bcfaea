import { brand } from '@cborkit/core';
import { own } from '../own.js';
import type { HeaderParameters, ProtectedHeaders } from './headers.js';
import { type AuthenticationInput, authenticated, encrypted } from './structures.js';

/** A COSE_Signature: one signer of a `Sign`. */
export interface Signer {
  protected: ProtectedHeaders;
  unprotected: HeaderParameters;
  signature: Uint8Array<ArrayBuffer>;
}

/** A COSE_recipient: how one party gets the key of a `Mac` or an `Encrypt`. */
export interface Recipient {
  protected: ProtectedHeaders;
  unprotected: HeaderParameters;
  ciphertext: Uint8Array<ArrayBuffer> | null;
  recipients?: Recipient[];
}

/** The fields of a message, of which only `Given` must be known when it is made. */
type Fields<Message, Given extends keyof Message> = Pick<Message, Given> &
  Partial<Omit<Message, 'toBeSigned' | 'toBeMaced' | 'additionalData'>>;

abstract class Message {
  declare protected: ProtectedHeaders;
  declare unprotected: HeaderParameters;

  constructor(fields: object) {
    Object.assign(this, fields);
    this.protected = own(this, 'protected') ?? {};
    this.unprotected = own(this, 'unprotected') ?? {};
  }
}

/** COSE_Sign1, tag 18: a payload with one signature. */
export class Sign1 extends Message {
  /** @internal */
  static readonly branded = /* @__PURE__ */ brand(Sign1, 'cose.Sign1');
  /** `null` when it travels apart. */
  declare payload: Uint8Array | null;
  declare signature: Uint8Array<ArrayBuffer>;

  constructor(fields: Fields<Sign1, 'payload'>) {
    super(fields);
  }

  /** The bytes to sign or verify (RFC 9052 section 4.4). */
  toBeSigned(input: AuthenticationInput = {}): Uint8Array<ArrayBuffer> {
    return authenticated('Signature1', this, input);
  }
}

/** COSE_Sign, tag 98: a payload with one or more signers. */
export class Sign extends Message {
  /** @internal */
  static readonly branded = /* @__PURE__ */ brand(Sign, 'cose.Sign');
  declare payload: Uint8Array | null;
  declare signatures: Signer[];

  constructor(fields: Fields<Sign, 'payload'>) {
    super({ ...fields, signatures: own(fields, 'signatures') ?? [] });
  }

  /** The bytes that one signer signs (RFC 9052 section 4.4). */
  toBeSigned(signer: Pick<Signer, 'protected'>, input: AuthenticationInput = {}): Uint8Array<ArrayBuffer> {
    return authenticated('Signature', this, input, signer);
  }
}

/** COSE_Mac0, tag 17: a payload with a MAC under a key that both sides know. */
export class Mac0 extends Message {
  /** @internal */
  static readonly branded = /* @__PURE__ */ brand(Mac0, 'cose.Mac0');
  declare payload: Uint8Array | null;
  /** The MAC. */
  declare tag: Uint8Array<ArrayBuffer>;

  constructor(fields: Fields<Mac0, 'payload'>) {
    super(fields);
  }

  /** The bytes to compute the MAC of (RFC 9052 section 6.3). */
  toBeMaced(input: AuthenticationInput = {}): Uint8Array<ArrayBuffer> {
    return authenticated('MAC0', this, input);
  }
}

/** COSE_Mac, tag 97: a payload with a MAC, and its key for each recipient. */
export class Mac extends Message {
  /** @internal */
  static readonly branded = /* @__PURE__ */ brand(Mac, 'cose.Mac');
  declare payload: Uint8Array | null;
  declare tag: Uint8Array<ArrayBuffer>;
  declare recipients: Recipient[];

  constructor(fields: Fields<Mac, 'payload' | 'recipients'>) {
    super(fields);
  }

  /** The bytes to compute the MAC of (RFC 9052 section 6.3). */
  toBeMaced(input: AuthenticationInput = {}): Uint8Array<ArrayBuffer> {
    return authenticated('MAC', this, input);
  }
}

/** COSE_Encrypt0, tag 16: ciphertext under a key that both sides know. */
export class Encrypt0 extends Message {
  /** @internal */
  static readonly branded = /* @__PURE__ */ brand(Encrypt0, 'cose.Encrypt0');
  /** `null` when it travels apart. */
  declare ciphertext: Uint8Array<ArrayBuffer> | null;

  constructor(fields: Fields<Encrypt0, never>) {
    super(fields);
  }

  /** The additional authenticated data for the cipher (RFC 9052 section 5.3). */
  additionalData(input: Pick<AuthenticationInput, 'externalAad'> = {}): Uint8Array<ArrayBuffer> {
    return encrypted('Encrypt0', this, input);
  }
}

/** COSE_Encrypt, tag 96: ciphertext, and its key for each recipient. */
export class Encrypt extends Message {
  /** @internal */
  static readonly branded = /* @__PURE__ */ brand(Encrypt, 'cose.Encrypt');
  declare ciphertext: Uint8Array<ArrayBuffer> | null;
  declare recipients: Recipient[];

  constructor(fields: Fields<Encrypt, 'recipients'>) {
    super(fields);
  }

  /** The additional authenticated data for the cipher (RFC 9052 section 5.3). */
  additionalData(input: Pick<AuthenticationInput, 'externalAad'> = {}): Uint8Array<ArrayBuffer> {
    return encrypted('Encrypt', this, input);
  }
}

export type CoseMessage = Sign1 | Sign | Mac0 | Mac | Encrypt0 | Encrypt;
