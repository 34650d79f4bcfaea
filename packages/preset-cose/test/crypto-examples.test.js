import { createHash, X509Certificate } from 'node:crypto';
import { createCodec } from '@cborkit/core';
import { cose, coseMessage, fromJwk, Sign1 } from '@cborkit/preset-cose';
import { decrypt, sign, verify, verifyCwt } from '@cborkit/preset-cose/crypto';
import { bind } from '@cborkit/schema';
import { expect, test } from 'vitest';
import { fromHex, toHex } from '#test/bytes';
import { describeData } from '#test/data';

const algorithms = [-7, -35, -36, -8, -37, -38, -39, 4, 5, 6, 7, 1, 2, 3];
const codec = createCodec({ extensions: cose({ lenient: true }) });

/** The examples give some members of a JWK in hex, and spell a few names in their own way. */
function jwkOf(key) {
  const members = Object.entries(key).map(([name, value]) =>
    name.endsWith('_hex')
      ? [name.slice(0, -4).toLowerCase(), Buffer.from(value, 'hex').toString('base64url')]
      : [name, value === 'EC2' ? 'EC' : value],
  );
  return Object.fromEntries(members);
}

const codeOfFault = {
  // One example has the tag of another kind of message.
  ChangeCBORTag: /^(wrong-message|type-mismatch)$/,
  ChangeAttr: /^algorithm-not-allowed$/,
  ChangeTag: /^bad-(signature|ciphertext)$/,
  AddProtected: /^bad-(signature|ciphertext)$/,
  RemoveProtected: /^bad-(signature|ciphertext)$/,
};

/** One case for each key of each example. A key that is wrapped or agreed on is taken as the example states it. */
const casesIn = (data) =>
  data.list('.json').flatMap((file) => {
    const { input, intermediates, output, fail } = JSON.parse(data.text(file));
    const kind = ['sign0', 'sign', 'mac0', 'mac', 'encrypted', 'enveloped'].find((name) => name in input);
    const body = input[kind];
    return (body.signers ?? body.recipients ?? [body]).map((layer) => {
      const external = layer.external ?? body.external;
      const isDerived = ['mac', 'enveloped'].includes(kind) && layer.unprotected?.alg !== 'direct';
      return {
        file,
        kind,
        open: kind.startsWith('en') ? decrypt : verify,
        isBuiltIn: !/CCM|AES-MAC|ChaCha/.test(body.protected?.alg),
        jwk: jwkOf(isDerived ? { kty: 'oct', k_hex: intermediates.CEK_hex } : layer.key),
        // The example states the whole IV, which ends in the partial one.
        baseIv: body.unprotected?.partialIV_hex && fromHex(body.unsent.IV_hex).fill(0, -2),
        bytes: fromHex(output.cbor),
        content: input.plaintext_hex
          ? fromHex(input.plaintext_hex)
          : new TextEncoder().encode(input.plaintext),
        fault: fail && Object.keys(input.failures ?? body.failures ?? layer.failures)[0],
        options: {
          algorithms,
          crit: body.protected?.crit,
          externalAad: external && fromHex(external),
          // Two of the X.509 examples have a kid that is text.
          lenient: /x509-examples.signed-0[12]/.test(file),
        },
      };
    });
  });

for (const folder of ['cose', 'cose-more']) {
  describeData(folder, `the verdicts of the examples in ${folder}`, (data) => {
    const all = casesIn(data);
    const cases = all.filter(({ isBuiltIn }) => isBuiltIn);

    test.each(cases.filter(({ fault }) => !fault))(
      '$file opens',
      async ({ open, bytes, jwk, options, content, baseIv }) => {
        if (!baseIv) expect(await open(bytes, jwk, options)).toEqual(content);
        expect(await open(bytes, { ...fromJwk(jwk), baseIv }, options)).toEqual(content);
      },
    );

    test.each(cases.filter(({ fault }) => fault))(
      '$file fails: $fault',
      async ({ open, bytes, jwk, options, fault }) => {
        await expect(open(bytes, jwk, options)).rejects.toMatchObject({
          code: expect.stringMatching(codeOfFault[fault]),
        });
      },
    );

    test.each(all.filter(({ isBuiltIn }) => !isBuiltIn))(
      '$file needs what WebCrypto lacks',
      async ({ open, bytes, jwk }) => {
        await expect(
          open(bytes, jwk, { algorithms: [codec.decode(bytes).protected.alg] }),
        ).rejects.toMatchObject({
          code: 'unsupported-algorithm',
        });
      },
    );

    const repeatable = cases.filter(({ file }) => /eddsa-sig|mac0-tests.HMac-01|HMac-enc-0[1235]/.test(file));
    test.each(repeatable)('$file is made byte for byte', async ({ bytes, jwk, content }) => {
      const { protected: covered, unprotected } = codec.decode(bytes);
      const { bytes: _, ...headers } = covered;
      expect(toHex(await sign(content, jwk, { alg: headers.alg, protected: headers, unprotected }))).toBe(
        toHex(bytes),
      );
    });

    if (folder !== 'cose-more') return;
    test('the certificates of the X.509 examples are typed', () => {
      const headersOf = (name) =>
        codec.decode(cases.find(({ file }) => file.endsWith(`x509-examples/signed-${name}.json`)).bytes)
          .signatures[0].unprotected;
      const [leaf] = headersOf('03').x5chain;
      expect(new X509Certificate(leaf).subject).toContain('Alice Lovelace');
      expect(
        [headersOf('01').x5bag, headersOf('02').x5bag, headersOf('04').x5chain].map((list) => list.length),
      ).toEqual([1, 2, 2]);
      expect(headersOf('05').x5t).toEqual({
        hashAlg: -16,
        hashValue: new Uint8Array(createHash('sha256').update(leaf).digest()),
      });
    });
  });
}

describeData('eu-dcc', 'the verdicts of the digital COVID certificates', (data) => {
  const cases = data
    .list('.json')
    .map((file) => ({ file, ...JSON.parse(data.text(file)) }))
    .filter(({ COSE }) => COSE);
  const stating = (step) => cases.filter(({ EXPECTEDRESULTS }) => step in EXPECTEDRESULTS);

  /** A trust list, in which a key is known by the start of its certificate's hash. */
  function keySetOf({ TESTCTX }) {
    const { raw, publicKey } = new X509Certificate(Buffer.from(TESTCTX.CERTIFICATE, 'base64'));
    const kid = new Uint8Array(createHash('sha256').update(raw).digest()).slice(0, 8);
    return [{ ...fromJwk(publicKey.export({ format: 'jwk' })), kid }];
  }
  const options = { algorithms: [-7, -37], lenient: true };
  const outcome = (promise) =>
    promise.then(
      () => 'valid',
      ({ code }) => code,
    );
  const reasons = {
    'CBO2.json': 'type-mismatch',
    'CO5.json': 'bad-signature',
    'CO22.json': 'no-key',
    'CO23.json': 'no-key',
    'CO16.json': 'not-yet-valid',
    'CO17.json': 'expired',
  };

  test.each(stating('EXPECTEDVERIFY'))('$file: the signature', async (each) => {
    expect(await outcome(verify(fromHex(each.COSE), keySetOf(each), options))).toBe(
      each.EXPECTEDRESULTS.EXPECTEDVERIFY ? 'valid' : reasons[each.file],
    );
  });

  test.each(stating('EXPECTEDEXPIRATIONCHECK'))('$file: the time', async (each) => {
    const currentDate = new Date(each.TESTCTX.VALIDATIONCLOCK);
    expect(await outcome(verifyCwt(fromHex(each.COSE), keySetOf(each), { ...options, currentDate }))).toBe(
      each.EXPECTEDRESULTS.EXPECTEDEXPIRATIONCHECK ? 'valid' : reasons[each.file],
    );
  });

  test('CO21 has its kid in both buckets, and verifies only when lenient', async () => {
    const each = cases.find(({ file }) => file === 'CO21.json');
    const bytes = fromHex(each.COSE);
    const strict = { algorithms: [-7] };
    expect(await outcome(verify(bytes, keySetOf(each), strict))).toBe('duplicate-header');
    for (const message of [codec.decode(bytes), bind(coseMessage(Sign1, { lenient: true })).decode(bytes)]) {
      expect(await outcome(verify(message, keySetOf(each), strict))).toBe('valid');
      expect(await outcome(verify(codec.encode(message), keySetOf(each), strict))).toBe('valid');
    }
  });
});
