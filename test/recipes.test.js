// Runs the modules of docs/recipes.md on the outside test data.
import * as node from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { decode, encode, Tagged } from '@cborkit/core';
import { fromJwk } from '@cborkit/preset-cose';
import {
  encodeAttestationObject,
  encodeAuthenticatorData,
  parseAttestationObject,
} from '@cborkit/preset-webauthn';
import { anyKey, keepRaw, rawAt } from '@cborkit/raw';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { describeData } from '#test/data';

const root = fileURLToPath(new URL('..', import.meta.url));
const page = readFileSync(`${root}docs/recipes.md`, 'utf8');
const sources = Object.fromEntries(
  [...page.matchAll(/^## (.+?)$.*?^```js\n(.*?)^```/gms)].map((match) => match.slice(1)),
);

function recipe(title) {
  mkdirSync(`${root}.tmp/recipes`, { recursive: true });
  const file = `${root}.tmp/recipes/${title.replace(/\W/g, '-')}.js`;
  writeFileSync(file, sources[title]);
  return import(/* @vite-ignore */ file);
}

const passkeys = await recipe('Verify a passkey');
const { authorize } = await recipe('Verify a CWT');
const { checkMdoc } = await recipe('Check an mdoc');
const cardano = await recipe('Edit a Cardano transaction');
const { readPack } = await recipe('Read a SenML pack');
const { handle } = await recipe('Take CBOR in a web server');

const sha256 = (data) => node.createHash('sha256').update(data).digest();

test.each(Object.entries(sources))('"%s" is under 30 lines', (_, source) => {
  expect(source.trimEnd().split('\n').length).toBeLessThan(30);
});

const site = { challenge: 'AQID', origin: 'http://localhost', rpId: 'localhost' };
const clientData = (type, changes) =>
  Buffer.from(JSON.stringify({ type, challenge: site.challenge, origin: site.origin, ...changes }));

describeData('webauthn', 'the passkey recipe, on real authenticators', (data) => {
  test('registers those that verified their user for the site', () => {
    const outcomes = data
      .text('attestation-objects.b64url.txt')
      .trim()
      .split('\n')
      .map((line) => {
        const attestationObject = Buffer.from(line, 'base64url');
        const register = () =>
          passkeys.register({ attestationObject, clientDataJSON: clientData('webauthn.create') }, site);
        const { authData } = decode(attestationObject);
        const isGood = sha256(site.rpId).equals(authData.subarray(0, 32)) && (authData[32] & 5) === 5;
        if (isGood)
          expect(register().publicKeyBytes).toEqual(
            parseAttestationObject(attestationObject).authData.attestedCredential.publicKeyBytes,
          );
        else expect(register).toThrow(/wrong site|not verified/);
        return isGood;
      });
    expect(new Set(outcomes)).toEqual(new Set([true, false]));
  });
});

test('the passkey recipe signs in with what it registered, and with nothing else', async () => {
  const pair = node.generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const publicKey = { ...fromJwk(pair.publicKey.export({ format: 'jwk' })), alg: -7 };
  const fields = {
    rpIdHash: sha256(site.rpId),
    flags: { userPresent: true, userVerified: true },
    signCount: 1,
  };
  const attestedCredential = { aaguid: new Uint8Array(16), credentialId: fromHex('01'), publicKey };
  const authData = encodeAuthenticatorData({ ...fields, attestedCredential });
  const attestationObject = encodeAttestationObject({ fmt: 'none', attStmt: {}, authData });
  const credential = passkeys.register(
    { attestationObject, clientDataJSON: clientData('webauthn.create') },
    site,
  );

  function signIn(dataChanges, clientChanges, key = pair.privateKey) {
    const authenticatorData = encodeAuthenticatorData({ ...fields, signCount: 2, ...dataChanges });
    const clientDataJSON = clientData('webauthn.get', clientChanges);
    const signature = node.sign('sha256', Buffer.concat([authenticatorData, sha256(clientDataJSON)]), key);
    return passkeys.signIn({ authenticatorData, clientDataJSON, signature }, credential, site);
  }
  expect(await signIn()).toEqual({ ...credential, signCount: 2 });
  await expect(signIn({ signCount: 1 })).rejects.toThrow('cloned key');
  await expect(signIn({ rpIdHash: sha256('other') })).rejects.toThrow('wrong site');
  await expect(signIn({ flags: { userPresent: true } })).rejects.toThrow('not verified');
  await expect(signIn({}, { challenge: 'BAUG' })).rejects.toThrow('wrong challenge');
  await expect(signIn({}, { origin: 'http://other' })).rejects.toThrow('wrong origin');
  const stranger = node.generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;
  await expect(signIn({}, {}, stranger)).rejects.toMatchObject({ code: 'bad-signature' });
});

describeData('cose', 'the CWT recipe', (data) => {
  test('takes the token of RFC 8392 appendix A.3 while it is valid', async () => {
    const { input, output } = JSON.parse(data.text('CWT/A_3.json'));
    const key = { kty: 2, crv: 1, x: fromHex(input.sign0.key.x_hex), y: fromHex(input.sign0.key.y_hex) };
    const token = fromHex(output.cbor);
    const then = new Date(1444000000_000);
    expect(await authorize(token, [key], then)).toEqual({ user: 'erikw' });
    expect(await authorize(token, key)).toEqual({ refused: 'expired' });
    expect(await authorize(token.with(30, 0x41), key, then)).toEqual({ refused: 'bad-signature' });
  });
});

describeData('mdoc', 'the mdoc recipe', (data) => {
  const inResponse = (bytes) => rawAt(bytes, ['documents', 0, 'issuerSigned']) ?? bytes;
  const annexD = inResponse(fromHex(JSON.parse(data.text('annex-d/vectors.json')).DEVICE_RESPONSE));
  const wallets = data.list('.cbor').map((file) => [file, inResponse(data.bytes(file))]);
  const leafKey = ([leaf]) => new node.X509Certificate(leaf).publicKey.export({ format: 'jwk' });
  const validFrom = (bytes) =>
    new Date(decode(decode(decode(bytes).issuerAuth[2]).value).validityInfo.validFrom.value);

  test.each([['annex D', annexD], ...wallets])('checks %s', async (_, bytes) => {
    const now = validFrom(bytes);
    const items = Object.values(decode(bytes).nameSpaces).flat();
    const { elements } = await checkMdoc(bytes, leafKey, now);
    expect(elements.map(([, name]) => name)).toEqual(
      items.map((item) => decode(item.value).elementIdentifier),
    );

    await expect(checkMdoc(bytes, leafKey, new Date(now - 1000))).rejects.toThrow('not valid now');
    await expect(checkMdoc(bytes, () => undefined, now)).rejects.toMatchObject({ code: 'no-key' });
    const changedAt = (part) => {
      const at = Buffer.from(bytes).indexOf(part);
      return Uint8Array.from(bytes).with(at, bytes[at] ^ 1);
    };
    await expect(checkMdoc(changedAt(decode(items[0].value).random), leafKey, now)).rejects.toThrow(
      'was changed',
    );
    await expect(checkMdoc(changedAt(decode(bytes).issuerAuth[3]), leafKey, now)).rejects.toMatchObject({
      code: 'bad-signature',
    });
  });

  test('gives the values of annex D', async () => {
    const { docType, elements } = await checkMdoc(annexD, leafKey, validFrom(annexD));
    expect([docType, elements[0]]).toEqual([
      'org.iso.18013.5.1.mDL',
      ['org.iso.18013.5.1', 'family_name', 'Doe'],
    ]);
  });
});

/** Edits a transaction in both ways, and compares the bytes of all that is hashed. */
function checkEdits(bytes) {
  const hexAt = (item, path) => toHex(rawAt(item, path) ?? []);
  const witnessesOf = (item) => {
    const set = decode(rawAt(item, [1, 0]) ?? fromHex('80'));
    return set instanceof Tagged ? set.value : set;
  };
  const hashed = [[2], [3], ...[1, 2, 3, 4, 5, 6, 7].map((key) => [1, key])];
  const key = new Uint8Array(32);
  const signed = cardano.addWitness(bytes, key, sha256);
  for (const path of [[0], ...hashed]) expect(hexAt(signed, path)).toBe(hexAt(bytes, path));
  expect(witnessesOf(signed)).toEqual([
    ...witnessesOf(bytes),
    [key, new Uint8Array(sha256(rawAt(bytes, [0])))],
  ]);

  const repriced = cardano.setFee(bytes, 123);
  const fields = Array.from({ length: 23 }, (_, key) => [0, key]).toSpliced(2, 1);
  for (const path of [...fields, ...hashed]) expect(hexAt(repriced, path)).toBe(hexAt(bytes, path));
  expect([hexAt(repriced, [0, 2]), witnessesOf(repriced)]).toEqual(['187b', []]);
}

describeData('cddl', 'the Cardano recipe, on the ledger examples', (data) => {
  test.each(data.list('-tx.cbor'))('%s', (file) => checkEdits(data.bytes(file)));
});

describeData('cardano', 'the Cardano recipe, on real blocks', (data) => {
  const blocks = keepRaw({
    raw: [
      [1, 1, anyKey],
      [1, 2, anyKey],
      [1, 3],
    ],
  });
  test.each(data.list('.block').filter((file) => /^alonzo[1-59]\./.test(file)))('%s', (file) => {
    const [, [, bodies, witnesses]] = blocks.decode(fromHex(data.text(file)));
    expect(bodies.length).toBeGreaterThan(0);
    for (const [index, body] of bodies.entries()) checkEdits(encode([body, witnesses[index], true, null]));
  });
});

describeData('cddl', 'the SenML recipe', (data) => {
  test('resolves the examples of RFC 8428', () => {
    const name = 'urn:dev:ow:10e2073a0108006:';
    expect(readPack(data.bytes('real/senml/ex3.gen.cbor')).slice(0, 2)).toEqual([
      { name: `${name}voltage`, unit: 'V', time: 1276020076.001, value: 120.1 },
      { name: `${name}current`, unit: 'A', time: 1276020071.001, value: 1.2 },
    ]);
    const records = readPack(data.bytes('real/senml/ex5.gen.cbor'));
    expect([records.length, records[9]]).toEqual([
      13,
      { name: 'urn:dev:ow:10e2073a01080063', unit: '%EL', time: 1320067614, value: 98 },
    ]);
  });
});

test('the SenML recipe reads decimals and relative times, and refuses what it must understand', () => {
  expect(readPack(fromHex('82 a1 216161 a2 02c4822018e7 0624'), 1e9)).toEqual([
    { name: 'a', time: 1e9 - 5, value: 23.1 },
  ]);
  expect(() => readPack(fromHex('81 a2 0201 62785f01'))).toThrow('unknown field');
  expect(() => readPack(fromHex('81 a2 200b 0201'))).toThrow(/bver/);
});

describe('the web server recipe', () => {
  const server = createServer(handle);
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => server.close().closeAllConnections());

  async function post(body, type = 'application/cbor') {
    const response = await fetch(`http://127.0.0.1:${server.address().port}`, {
      method: 'POST',
      body,
      headers: { 'content-type': type },
    });
    return [response.status, decode(await response.arrayBuffer())];
  }
  const good = encode({ sensor: 'a', values: [1, 2.5] });

  test.each([
    ['no bytes', new Uint8Array(), 400],
    ['a body that is cut short', good.subarray(0, -1), 400],
    ['bytes after the item', Uint8Array.of(...good, 0), 400],
    ['a wrong type', encode({ sensor: 1, values: [] }), 400],
    ['a repeated key', fromHex('a2 6161 00 6161 00'), 400],
    ['a long body', new Uint8Array(3 << 20), 413],
    ['deep nesting', fromHex(`a1 6161 ${'81'.repeat(5000)}00`), 413],
    ['a million values', encode({ sensor: 'a', values: Array(1e6).fill(0) }), 413],
  ])('answers %s, and goes on', async (_, body, status) => {
    expect(await post(body)).toMatchObject([status, { error: expect.any(String) }]);
    expect(await post(good)).toEqual([200, { sensor: 'a', stored: 2 }]);
  });

  test('takes only CBOR', async () => {
    expect((await post(good, 'application/json'))[0]).toBe(415);
  });
});
