import { createDecipheriv } from 'node:crypto';
import { createCodec, decode, Tagged } from '@cborkit/core';
import {
  cose,
  coseKey,
  coseMessage,
  cwtClaims,
  Encrypt,
  Encrypt0,
  fromJwk,
  Mac,
  Mac0,
  Sign,
  Sign1,
} from '@cborkit/preset-cose';
import { bind } from '@cborkit/schema';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { describeData } from '#test/data';
import { algorithmOf, verifyMac, verifySignature } from './webcrypto.js';

const codec = createCodec({ extensions: [cose()] });
const classes = { sign0: Sign1, sign: Sign, mac0: Mac0, mac: Mac, encrypted: Encrypt0, enveloped: Encrypt };

/** The examples give some members of a JWK in hex. */
function keyOf(example) {
  const members = Object.entries(example).map(([name, value]) =>
    name.endsWith('_hex')
      ? [name.slice(0, -4), Buffer.from(value, 'hex').toString('base64url')]
      : [name, value],
  );
  return fromJwk(Object.fromEntries(members));
}

function decrypt(message, secret, aad, iv) {
  const [cipher, authTagLength] = { 1: ['aes-128-gcm', 16], 10: ['aes-128-ccm', 8] }[algorithmOf(message)];
  const body = message.ciphertext.subarray(0, -authTagLength);
  const decipher = createDecipheriv(cipher, secret, iv, { authTagLength });
  decipher.setAuthTag(message.ciphertext.subarray(-authTagLength));
  decipher.setAAD(aad, { plaintextLength: body.length });
  return new Uint8Array(Buffer.concat([decipher.update(body), decipher.final()]));
}

/** Checks a message as its recipient would: gives the outcome and the content. */
async function open(message, { given, intermediates, fail }) {
  const inputOf = ({ external }) => (external ? { externalAad: fromHex(external) } : {});
  const structure = (bytes, hex) => {
    if (!fail) expect(toHex(bytes)).toBe(hex.toLowerCase());
    return bytes;
  };
  if (message instanceof Sign1) {
    const data = structure(message.toBeSigned(inputOf(given)), intermediates.ToBeSign_hex);
    return [await verifySignature(message, keyOf(given.key), data), message.payload];
  }
  if (message instanceof Sign) {
    const outcomes = given.signers.map((signer, index) => {
      const layer = message.signatures[index];
      const data = structure(
        message.toBeSigned(layer, inputOf(signer)),
        intermediates.signers[index].ToBeSign_hex,
      );
      return verifySignature(layer, keyOf(signer.key), data);
    });
    return [[...new Set(await Promise.all(outcomes))].join(), message.payload];
  }
  const secret = message instanceof Mac0 ? keyOf(given.recipients[0].key).k : fromHex(intermediates.CEK_hex);
  if (message instanceof Mac0 || message instanceof Mac) {
    const data = structure(message.toBeMaced(inputOf(given)), intermediates.ToMac_hex);
    return [await verifyMac(message, secret, data), message.payload];
  }
  const aad = structure(message.additionalData(inputOf(given)), intermediates.AAD_hex);
  return ['valid', decrypt(message, secret, aad, message.unprotected.iv ?? fromHex(given.unsent.IV_hex))];
}

const outcomeOfFault = {
  ChangeTag: 'mismatch',
  AddProtected: 'mismatch',
  RemoveProtected: 'mismatch',
  ChangeAttr: 'unknown algorithm',
};

describeData('cose', 'the COSE working group examples', (data) => {
  const examples = data.list('.json').map((file) => {
    const { input, output, intermediates, fail } = JSON.parse(data.text(file));
    const kind = Object.keys(classes).find((name) => name in input);
    const content = input.plaintext_hex
      ? fromHex(input.plaintext_hex)
      : new TextEncoder().encode(input.plaintext);
    const [fault] = Object.keys(input.failures ?? {});
    return {
      file,
      type: classes[kind],
      given: input[kind],
      bytes: fromHex(output.cbor),
      content,
      intermediates,
      fail,
      fault,
    };
  });
  const named = (name) => examples.find(({ file }) => file.endsWith(`${name}.json`));

  test.each(examples.filter(({ fail }) => !fail))('$file verifies', async (example) => {
    const { type, bytes, fault } = example;
    const message = bind(coseMessage(type)).decode(bytes);
    expect(await open(message, example)).toEqual(['valid', example.content]);

    const isUntagged = fault === 'RemoveCBORTag';
    const written = bind(coseMessage(type, { tag: isUntagged ? 'absent' : 'required' })).encode(message);
    // Only the order of unprotected parameters may change, and nothing signs that.
    expect(decode(written)).toEqual(decode(bytes));
    expect(written.length).toBe(bytes.length);
    if ([Sign1, Sign, Mac0, Encrypt0].includes(type)) expect(toHex(written)).toBe(toHex(bytes));
    if (isUntagged) return;
    expect(codec.decode(bytes)).toStrictEqual(message);
    expect(codec.encode(message)).toEqual(written);
  });

  test.each(examples.filter(({ fail }) => fail))('$file fails: $fault', async (example) => {
    const read = () => bind(coseMessage(example.type)).decode(example.bytes);
    if (example.fault === 'ChangeCBORTag') {
      expect(thrown(read).name).toBe('TypeMismatchError');
      expect(codec.decode(example.bytes)).toBeInstanceOf(Tagged);
    } else expect((await open(read(), example))[0]).toBe(outcomeOfFault[example.fault]);
  });

  test('the ephemeral keys of recipients parse', () => {
    const recipientsOf = ({ recipients = [] }) => recipients.flatMap((each) => [each, ...recipientsOf(each)]);
    const keys = examples
      .filter(({ type }) => type === Mac || type === Encrypt)
      .flatMap(({ bytes }) => recipientsOf(codec.decode(bytes)))
      .flatMap(({ unprotected }) => unprotected.others?.get(-1) ?? []);
    expect(keys.map((key) => bind(coseKey()).decode(codec.encode(key)).kty)).toEqual([2, 2, 2, 2]);
  });

  test.each(['A_3', 'A_4', 'A_5'])('CWT %s holds the claims of RFC 8392 appendix A.1', (name) => {
    const { content } = named(name);
    const claims = bind(cwtClaims()).decode(content);
    expect(claims).toStrictEqual({
      iss: 'coap://as.example.com',
      sub: 'erikw',
      aud: 'coap://light.example.com',
      exp: 1444064944,
      nbf: 1443944944,
      iat: 1443944944,
      cti: fromHex('0b71'),
    });
    expect(bind(cwtClaims()).encode(claims)).toEqual(content);
  });

  test('CWT A_6 nests the signed token, and A_7 has a fractional time', () => {
    expect(codec.decode(named('A_6').content)).toStrictEqual(codec.decode(named('A_3').bytes));
    expect(bind(cwtClaims()).decode(named('A_7').content)).toEqual({ iat: 1443944944.5 });
  });
});
