import { createCodec } from '@cborkit/core';
import * as cose from '@cborkit/preset-cose';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { dcbor } from '@cborkit/preset-dcbor';
import { kubernetes } from '@cborkit/preset-kubernetes';
import * as webauthn from '@cborkit/preset-webauthn';
import { bind } from '@cborkit/schema';
import * as corpora from '../corpora.js';
import { attempt, check, must } from '../verdict.js';
import { staysExact, staysStable } from './checks.js';

const codecOf = (extensions, options) => createCodec({ extensions, ...options });
const boxed = { floats: 'boxed' };
const anyOf =
  (...runs) =>
  (bytes, random) =>
    random.pick(runs)(bytes, random);

/** @type {any[]} */
const messageTypes = [cose.Sign1, cose.Sign, cose.Mac0, cose.Mac, cose.Encrypt0, cose.Encrypt];
const anyMessage = codecOf(cose.cose(), boxed);
const keys = bind(cose.coseKey(), anyMessage);
const keySets = bind(cose.coseKeySet(), anyMessage);

/** Reads a message, and builds the bytes that a recipient would verify. */
const readMessage = (codec) => (bytes) => {
  const message = staysStable(codec)(bytes);
  if (!messageTypes.some((type) => message instanceof type)) return;
  const input = message.payload === null ? { detachedPayload: bytes } : {};
  must('building the bytes to verify', () => {
    if (message instanceof cose.Sign)
      return message.signatures.map((signer) => message.toBeSigned(signer, input));
    return message.toBeSigned?.(input) ?? message.toBeMaced?.(input) ?? message.additionalData();
  });
};

function readKey(bytes, random) {
  const options = { kid: random.pick(['utf8', 'base64url']) };
  const jwk = cose.toJwk(staysStable(keys)(bytes), options);
  must('reading the JWK that was made', () => cose.fromJwk(jwk, options));
}

function readJwk(bytes) {
  let jwk;
  try {
    jwk = JSON.parse(Buffer.from(bytes).toString());
  } catch {
    jwk = bytes;
  }
  const key = cose.fromJwk(jwk);
  must('writing the key of a JWK', () => keys.encode(key));
}

function checkCredential(data) {
  const credential = data.attestedCredential;
  if (!credential) return;
  const stored = must('reading the stored key', () => keys.decode(credential.publicKeyBytes));
  check(stored.alg === credential.publicKey.alg, 'the stored key is the one that was read');
  attempt(() => cose.toJwk(credential.publicKey));
}

const strictOrNot = (random) => ({
  strict: !random.below(3),
  dialect: random.pick([undefined, 'app-attest']),
});

export const presetTargets = {
  'dag-cbor': [
    corpora.dagCbor,
    anyOf(staysExact(codecOf(dagCbor())), staysStable(codecOf(dagCbor({ strict: false })))),
  ],
  dcbor: [corpora.canonical, staysExact(codecOf(dcbor()))],
  kubernetes: [corpora.kubernetes, staysStable(codecOf(kubernetes()))],
  ctap2: [
    corpora.canonical,
    anyOf(...[true, false].map((strict) => staysStable(codecOf(webauthn.ctap2({ strict }), boxed)))),
  ],
  cose: [corpora.coseMessages, readMessage(anyMessage)],
  'cose-message': [
    corpora.coseMessages,
    anyOf(...messageTypes.map((type) => readMessage(bind(cose.coseMessage(type), codecOf([], boxed))))),
  ],
  'cose-lenient': [corpora.coseMessages, readMessage(codecOf(cose.cose({ lenient: true }), boxed))],
  'cose-key-set': [
    corpora.coseKeys,
    (bytes) => staysStable(keySets)(Uint8Array.of(0x82, ...bytes, 0xa1, 1, 9)),
  ],
  'cose-key': [corpora.coseKeys, readKey],
  jwk: [corpora.jwks, readJwk],
  'cwt-claims': [corpora.claims, staysStable(bind(cose.cwtClaims(), anyMessage))],
  attestation: [
    corpora.attestations,
    (bytes, random) => checkCredential(webauthn.parseAttestationObject(bytes, strictOrNot(random)).authData),
  ],
  'authenticator-data': [
    corpora.authenticatorData,
    (bytes, random) => checkCredential(webauthn.parseAuthenticatorData(bytes, strictOrNot(random))),
  ],
};
