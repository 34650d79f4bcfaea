// What a user of the preset writes: the cryptography, on WebCrypto.
import { toJwk } from '@cborkit/preset-cose';

const { subtle } = crypto;
const ecdsaHashes = { [-7]: 'SHA-256', [-35]: 'SHA-384', [-36]: 'SHA-512' };
const eddsa = -8;

export const algorithmOf = (layer) => layer.protected.alg ?? layer.unprotected.alg;

export async function verifySignature(layer, key, data) {
  const alg = algorithmOf(layer);
  if (alg !== eddsa && !ecdsaHashes[alg]) return 'unknown algorithm';
  const { d: _, ...jwk } = toJwk(key);
  const algorithm =
    alg === eddsa ? { name: jwk.crv } : { name: 'ECDSA', namedCurve: jwk.crv, hash: ecdsaHashes[alg] };
  const publicKey = await subtle.importKey('jwk', jwk, algorithm, false, ['verify']);
  return (await subtle.verify(algorithm, publicKey, layer.signature, data)) ? 'valid' : 'mismatch';
}

async function hmac(secret, data) {
  const key = await subtle.importKey('raw', secret, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);
  return subtle.sign('HMAC', key, data);
}

/** The last block of AES-CBC over the zero-padded data, before the block of padding that WebCrypto adds. */
async function cbcMac(secret, data) {
  const key = await subtle.importKey('raw', secret, 'AES-CBC', false, ['encrypt']);
  const blocks = new Uint8Array(Math.ceil(data.length / 16) * 16);
  blocks.set(data);
  return (await subtle.encrypt({ name: 'AES-CBC', iv: new Uint8Array(16) }, key, blocks)).slice(-32, -16);
}

const macs = { 4: [hmac, 8], 5: [hmac, 32], 14: [cbcMac, 8], 15: [cbcMac, 8] };

export async function verifyMac(message, secret, data) {
  if (!macs[algorithmOf(message)]) return 'unknown algorithm';
  const [compute, length] = macs[algorithmOf(message)];
  return Buffer.from(await compute(secret, data), 0, length).equals(message.tag) ? 'valid' : 'mismatch';
}
