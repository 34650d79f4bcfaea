import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { findChromium, launchChromium, noBrowser } from '#test/browser';
import { missingSuite } from '#test/data';

const title = "Chromium's WebCrypto signs, verifies and encrypts, and says what it lacks";

/** Runs in the page. */
async function outcomes() {
  const { sign, verify, encrypt, decrypt } = globalThis.cose;
  const payload = Uint8Array.of(7);
  const outcome = (promise) =>
    promise.then(
      ([byte]) => byte,
      ({ code }) => code,
    );
  const signed = async (alg, key) => verify(await sign(payload, key, { alg }), key, { algorithms: [alg] });
  const sealed = async (alg, key) =>
    decrypt(await encrypt(payload, key, { alg }), key, { algorithms: [alg] });
  const secret = (length) => ({ kty: 4, k: new Uint8Array(length) });
  async function jwk(algorithm) {
    const { privateKey } = await crypto.subtle.generateKey(algorithm, true, ['sign']);
    return { ...(await crypto.subtle.exportKey('jwk', privateKey)), key_ops: undefined };
  }
  const rsa = { modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1), hash: 'SHA-256' };
  return {
    ES256: await outcome(signed(-7, await jwk({ name: 'ECDSA', namedCurve: 'P-256' }))),
    EdDSA: await outcome(signed(-8, await jwk({ name: 'Ed25519' }))),
    PS256: await outcome(signed(-37, await jwk({ name: 'RSA-PSS', ...rsa }))),
    'HMAC 256/64': await outcome(signed(4, secret(32))),
    A256GCM: await outcome(sealed(3, secret(32))),
    A192GCM: await outcome(sealed(2, secret(24))),
    Ed448: await outcome(signed(-8, { kty: 1, crv: 7, d: new Uint8Array(57) })),
    ES256K: await outcome(signed(-47, { kty: 2, crv: 8, d: payload })),
  };
}

async function inChromium() {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../src/crypto.ts', import.meta.url))],
    bundle: true,
    write: false,
    globalName: 'cose',
  });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    // WebCrypto needs a secure context, which a page from a file is.
    await page.goto(new URL('../LICENSE', import.meta.url).href);
    await page.addScriptTag({ content: outputFiles[0].text });
    const lacking = 'unsupported-algorithm';
    expect(await page.evaluate(outcomes)).toEqual({
      ES256: 7,
      EdDSA: 7,
      PS256: 7,
      'HMAC 256/64': 7,
      A256GCM: 7,
      A192GCM: lacking,
      Ed448: lacking,
      ES256K: lacking,
    });
  } finally {
    await browser.close();
  }
}

if (findChromium()) test(title, inChromium);
else missingSuite(title, noBrowser);
