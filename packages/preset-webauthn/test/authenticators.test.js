import { createPublicKey, X509Certificate } from 'node:crypto';
import { createCodec, decode } from '@cborkit/core';
import { coseKey, toJwk } from '@cborkit/preset-cose';
import {
  ctap2,
  encodeAttestationObject,
  encodeAuthenticatorData,
  parseAttestationObject,
} from '@cborkit/preset-webauthn';
import { bind } from '@cborkit/schema';
import { expect, test } from 'vitest';
import { describeData } from '#test/data';

const mlDsaKeySizes = { [-48]: 1312, [-49]: 1952, [-50]: 2592 };

describeData('webauthn', 'attestation objects of real authenticators', (data) => {
  const objects = data
    .text('attestation-objects.b64url.txt')
    .trim()
    .split('\n')
    .map((line, index) => [index + 1, new Uint8Array(Buffer.from(line, 'base64url'))]);

  test.each(objects)('line %i parses, and is written back byte for byte', (_, bytes) => {
    const attestation = parseAttestationObject(bytes);
    expect(parseAttestationObject(bytes, { strict: true })).toEqual(attestation);
    const { fmt, attStmt, authData } = attestation;
    expect({ fmt, attStmt, authData: authData.bytes }).toEqual(decode(bytes));
    expect(encodeAttestationObject({ fmt, attStmt, authData: encodeAuthenticatorData(authData) })).toEqual(
      bytes,
    );
    const codec = createCodec({ extensions: [ctap2({ strict: true })] });
    expect(codec.encode(codec.decode(bytes))).toEqual(bytes);
  });

  test.each(objects)('line %i has a usable key', (_, bytes) => {
    const { fmt, attStmt, authData } = parseAttestationObject(bytes);
    const { publicKey, publicKeyBytes } = authData.attestedCredential;
    expect(bind(coseKey()).decode(publicKeyBytes)).toEqual(publicKey);
    if (publicKey.kty === 7) {
      expect(Buffer.from(toJwk(publicKey).pub, 'base64url')).toHaveLength(mlDsaKeySizes[publicKey.alg]);
      expect(authData.extensions).toEqual({ credProtect: 2 });
      return;
    }
    // Importing checks that a point is on its curve.
    const key = createPublicKey({ key: toJwk(publicKey), format: 'jwk' });
    expect(key.asymmetricKeyType).toBe({ [-7]: 'ec', [-8]: 'ed25519', [-257]: 'rsa' }[publicKey.alg]);
    // These formats certify the credential's own key.
    if (fmt === 'apple' || fmt === 'android-key') {
      expect(new X509Certificate(attStmt.x5c[0]).publicKey.equals(key)).toBe(true);
    }
  });

  test('they cover every typed format', () => {
    const formats = new Set(objects.map(([, bytes]) => parseAttestationObject(bytes).fmt));
    expect([...formats].sort().join(' ')).toBe(
      'android-key android-safetynet apple fido-u2f none packed tpm',
    );
  });
});
