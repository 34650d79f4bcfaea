// What each entry point does on every host. This file runs there, so it uses nothing beyond ES2022.
// A case gives a result, which must be the same as on plain Node; one under `refuses` must throw a CborError.

const hex = (text) => Uint8Array.from(text.match(/\w\w/g) ?? [], (pair) => Number.parseInt(pair, 16));

// Short and long strings take different paths, and a leading U+FEFF is what a careless TextDecoder drops.
const texts = ['', 'plain', 'é水𐅑', '\ufeffa', '\ufffd'].flatMap((text) => [
  text,
  text + 'x'.repeat(300),
  text.repeat(700),
]);
const record = { id: 7, név: 'Tromsø', ratio: 1.5, list: [null, true, -1e3], nested: { 水: texts } };

/** Text items with an overlong form, a surrogate and a cut-off character, each alone and after 200 letters. */
const badTexts = ['c080', 'eda080', 'e282'].flatMap((bad) => [
  hex(`6${bad.length / 2}${bad}`),
  hex(`78${(200 + bad.length / 2).toString(16)}${'61'.repeat(200)}${bad}`),
]);
const duplicateKey = hex('a2 6161 01 6161 02');

const roundTrip = (codec, value) => () => [codec.encode(value), codec.decode(codec.encode(value))];
const each = (title, inputs, action) =>
  Object.fromEntries(inputs.map((input, index) => [`${title} ${index}`, () => action(input)]));
const refusesBadInput = (read) => ({
  ...each('bad UTF-8', badTexts, read),
  'a duplicate key': () => read(duplicateKey),
});

const codecCases = (codec, value = record) => ({
  works: { 'a round trip': roundTrip(codec, value) },
  refuses: {
    ...refusesBadInput((bytes) => codec.decode(bytes)),
    ...each('a lone surrogate', ['\ud800', `${'x'.repeat(2000)}\udc00`], (text) => codec.encode(text)),
  },
});

/** The cases of a codec with `extensions`, and those that show the extensions at work. */
function extended(load, extensions, more, value) {
  const codec = load('@cborkit/core').createCodec({ extensions });
  const [common, own] = [codecCases(codec, value), { works: {}, refuses: {}, ...more(codec) }];
  return { works: { ...common.works, ...own.works }, refuses: { ...common.refuses, ...own.refuses } };
}

function schemaCases(s, bind) {
  const User = s.struct({
    name: s.text(),
    isAdmin: s.optional(s.boolean()),
    tags: s.record(s.union([s.int(), s.text()])),
  });
  const users = bind(User);
  return {
    works: { 'an absent optional field': roundTrip(users, { name: 'é水𐅑', tags: { a: 1, b: texts[7] } }) },
    refuses: {
      ...each('bad UTF-8', badTexts, (bytes) => bind(s.text()).decode(bytes)),
      'a duplicate key': () => bind(s.record(s.int())).decode(duplicateKey),
      'a missing field': () => users.decode(hex('a0')),
    },
  };
}

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

const coseKey = `a5 0102 0326 2001 215820${'11'.repeat(32)} 225820${'22'.repeat(32)}`;

/** Each takes the entry point's exports, and a function that loads any other. */
export const scenarios = {
  '@cborkit/cddl': ({ parseCddl, generateTypeScript }, load) => {
    const spec =
      parseCddl(`a = { name: tstr .size (1..9), id => [+ point], ? (5 => b // 6 => b), * tstr => any }
      point = [x: int, ? y: float] / #6.9(bytes .cbor [* (0, bool // 1, word)])
      word = tstr .regexp "[a-z\\\\d]+"  b = h'00ff' / b64'AA' / "é" .cat 'x'  id = 1`);
    const codec = load('@cborkit/schema').bind(spec.schema());
    const value = { name: 'Tromsø', id: [{ x: 1 }, { tag: 9, value: { value: [1, 'a1'] } }], 5: 'éx' };
    return {
      works: {
        'a round trip': roundTrip(codec, { ...value, rest: new Map([['more', texts]]) }),
        'a failure': () => spec.validate(hex('a2 646e616d65 6161 01 81 81 f6')),
        labels: () => [...spec.labels(codec.encode(value))],
        TypeScript: () => generateTypeScript(spec),
      },
      refuses: {
        ...refusesBadInput(
          load('@cborkit/schema').bind(parseCddl('a = tstr / {* tstr => int}').schema()).decode,
        ),
        ...each('a bad schema', ['a = [unit]', 'a = "x', 'a = [', 'a = a'], parseCddl),
      },
    };
  },
  '@cborkit/cddl/runtime': (c) => {
    const point = c.rule('point', () =>
      c.map(c.field('x', c.int(), 1), c.optional(c.field('note', c.text()))),
    );
    return {
      works: { 'a round trip': roundTrip(point, { x: 1, note: texts[6] }) },
      refuses: { 'a missing key': () => point.decode(hex('a0')) },
    };
  },
  '@cborkit/core': ({ Tagged, createCodec }, load) =>
    extended(load, [], (codec) => ({
      works: {
        'other types': roundTrip(
          codec,
          new Map([
            [1, hex('01')],
            [[2], new Tagged(7, 2n ** 63n)],
          ]),
        ),
        'odd keys': () => codec.decode(hex('a2 695f5f70726f746f5f5f 01 68746f537472696e67 02')),
        replacement: () => badTexts.map((bytes) => createCodec({ invalidText: 'replace' }).decode(bytes)),
      },
      refuses: {
        'a cut-off item': () => codec.decode(hex('8201')),
        'a function': () => codec.encode({ a: [() => {}] }),
        'an unknown option': () => createCodec({ depth: 1 }),
      },
    })),
  '@cborkit/core/kit': ({ bignumFromBytes, bignumToBytes, fromHex, fromUtf8, printable, toHex, toUtf8 }) => ({
    works: {
      hex: () => [toHex(hex('00ff')), fromHex('00fF'), fromHex('0g')],
      'UTF-8': () => [texts.map((text) => fromUtf8(toUtf8(text))), toUtf8('\ud800'), fromUtf8(hex('c080'))],
      bignums: () => bignumFromBytes(bignumToBytes(3n ** 99n)),
      escaping: () => printable('a\u202e\u009b水'),
    },
  }),
  cborkit: (kit) => codecCases(kit, [record, new Date(1500), new Set([1]), 2n ** 70n]),
  '@cborkit/deterministic': ({ deterministic }, load) =>
    extended(load, [deterministic()], (codec) => ({
      refuses: { 'unsorted keys': () => codec.decode(hex('a2 6162 01 6161 02')) },
    })),
  '@cborkit/diagnostic': ({ diagnose, explain, parseDiagnostic, readInput }, load) => {
    const bytes = load('@cborkit/core').encode([record, hex('00ff')]);
    return {
      works: {
        'a round trip': () => [diagnose(bytes), parseDiagnostic(diagnose(bytes))],
        explaining: () => [bytes, ...badTexts].map((item) => explain(item)),
        'reading hex and base64': () => ['a1 01 26', 'oQEm'].map((text) => readInput(text)),
      },
      refuses: { 'cut-off notation': () => parseDiagnostic('["é",') },
    };
  },
  '@cborkit/jit': ({ jit }, load) =>
    extended(load, [jit({ threshold: 1 })], (codec) => ({
      works: {
        'a frequent shape': roundTrip(codec, [record, record, record, { ...record, list: [0.1, 2 ** 40] }]),
        'odd keys': roundTrip(codec, Array(3).fill(JSON.parse('{"a": 1, "__proto__": 2, "toString": 3}'))),
      },
      refuses: {
        'a duplicate in a frequent shape': () => codec.decode(hex('82 a2616101616202 a2616101616102')),
      },
    })),
  '@cborkit/json': ({ cborToJson, jsonToCbor }) => ({
    works: {
      'a round trip': () => [
        jsonToCbor(JSON.stringify(record)),
        cborToJson(jsonToCbor(JSON.stringify(record))),
      ],
      'bytes as text': () => cborToJson(hex('82 4200ff d74101')),
      'JSON as bytes': () => jsonToCbor(hex('22 c3a9 22')),
    },
    refuses: {
      ...refusesBadInput((bytes) => cborToJson(bytes)),
      'bad UTF-8 in JSON': () => jsonToCbor(hex('22 c080 22')),
      'a duplicate key in JSON': () => jsonToCbor('{"a":1,"a":2}'),
    },
  }),
  '@cborkit/preset-cose': ({ cose, fromJwk, Sign1, toJwk }, load) =>
    extended(load, [cose()], (codec) => ({
      works: {
        'a message': () => {
          const bytes = codec.encode(
            new Sign1({ protected: { alg: -7 }, payload: hex('01'), signature: hex('02') }),
          );
          return [bytes, codec.decode(bytes).toBeSigned()];
        },
        'a key': () => toJwk(fromJwk({ kty: 'oct', k: 'AQID', kid: '\ufeffé水' })),
      },
      refuses: { 'a message with parts missing': () => codec.decode(hex('d2 81 40')) },
    })),
  '@cborkit/preset-cose/crypto': ({ sign, verify }) => {
    // A checksum stands in for a signature, so that the host needs no WebCrypto.
    const checksum = (data) => new Uint8Array(64).fill(data.reduce((sum, byte) => sum + byte, 0));
    const signed = () => sign(hex('0102'), { sign: checksum }, { alg: -7 });
    const verifier = { verify: (data, signature) => `${signature}` === `${checksum(data)}` };
    const altered = (bytes) => bytes.map((byte, index) => (index === bytes.length - 1 ? byte + 1 : byte));
    return {
      works: { 'a signature': async () => verify(await signed(), verifier, { algorithms: [-7] }) },
      refuses: {
        'a wrong signature': async () => verify(altered(await signed()), verifier, { algorithms: [-7] }),
        'another algorithm': async () => verify(await signed(), verifier, { algorithms: [-8] }),
        'no list of algorithms': async () => verify(await signed(), verifier, {}),
      },
    };
  },
  '@cborkit/preset-dag-cbor': ({ dagCbor }, load) =>
    extended(load, [dagCbor()], (codec) => ({
      works: { 'a link': () => codec.encode(codec.decode(hex(`d82a 5825 0001711220${'ab'.repeat(32)}`))) },
      refuses: { 'a bad link': () => codec.decode(hex('d82a 4100')) },
    })),
  '@cborkit/preset-dcbor': ({ dcbor }, load) =>
    extended(load, [dcbor()], (codec) => ({
      works: { normalising: () => codec.encode('e\u0301') },
      refuses: { 'a whole float': () => codec.decode(hex('f94000')) },
    })),
  '@cborkit/preset-kubernetes': ({ kubernetes }, load) =>
    extended(load, [kubernetes()], (codec) => ({
      works: { 'bytes and times': roundTrip(codec, { key: hex('010203'), at: new Date(0) }) },
    })),
  '@cborkit/preset-webauthn': ({ parseAttestationObject }) => {
    const authData = `${'00'.repeat(32)} 41 00000000 ${'00'.repeat(16)} 0001 07 ${coseKey}`;
    const bytes = hex(`a3 63666d74 646e6f6e65 6761747453746d74 a0 686175746844617461 5885 ${authData}`);
    return {
      works: { 'an attestation': () => parseAttestationObject(bytes) },
      refuses: { 'a cut-off attestation': () => parseAttestationObject(bytes.subarray(0, -1)) },
    };
  },
  '@cborkit/raw': ({ checkWellFormed, keepRaw, kindOf, rawAt }, load) => {
    const bytes = load('@cborkit/core').encode(record);
    return {
      works: {
        'a lookup': () => [kindOf(bytes), rawAt(bytes, ['nested', '水', 6]), rawAt(bytes, ['absent'])],
        'keeping bytes': () => keepRaw({ withValue: [['név']] }).decode(bytes).név.bytes,
      },
      refuses: { 'a cut-off item': () => checkWellFormed(bytes.subarray(0, -1)) },
    };
  },
  '@cborkit/schema': (s) => schemaCases(s, s.bind),
  '@cborkit/schema/compile': ({ compile }, load) => schemaCases(load('@cborkit/schema'), compile),
  '@cborkit/simple-values': ({ simpleValues }, load) =>
    extended(load, [simpleValues({ reject: [23] })], (codec) => ({
      refuses: { undefined: () => codec.decode(hex('f7')) },
    })),
  '@cborkit/stream': ({ decodeSequence, decodeStream, encodeSequence }) => {
    const bytes = encodeSequence([1, record]);
    const chunks = (whole) => [whole.subarray(0, 3), whole.subarray(3, 16), whole.subarray(16)];
    return {
      works: {
        'a sequence': () => [...decodeSequence(bytes)],
        chunks: () => collect(decodeStream(chunks(bytes))),
      },
      refuses: refusesBadInput((item) => collect(decodeStream(chunks(item)))),
    };
  },
  '@cborkit/mapping': ({ instancesAsMaps, mapsAsPairs, renameKeys, replacer, reviver, useToJSON }, load) => {
    const double = (_, value) => (typeof value === 'number' ? value * 2 : value);
    const extensions = [
      useToJSON(),
      instancesAsMaps(),
      replacer(double),
      reviver(double),
      renameKeys({ id: 0 }),
    ];
    class Item {
      id = { toJSON: () => 1 };
    }
    return extended(load, extensions, (codec) => ({
      works: {
        'an instance': roundTrip(codec, [new Item(), new Map([[5, 1]])]),
        pairs: () => [...codec.extend({ extensions: [mapsAsPairs()] }).decode(duplicateKey)],
      },
    }));
  },
  '@cborkit/records': ({ records }, load) =>
    extended(load, [records({ structures: [['a']] })], (codec) => ({
      works: { 'a saved structure': () => codec.decode(hex('d9e000 8101')) },
      refuses: { 'an unknown structure': () => codec.decode(hex('d9e001 8101')) },
    })),
  '@cborkit/references': ({ sharedValues, stringRefs }, load) =>
    extended(load, [sharedValues(), stringRefs()], (codec) => ({
      works: { 'a shared value': roundTrip(codec, [record, record, hex('010203'), hex('010203')]) },
      refuses: each('a bad reference', ['d81d00', 'd90100 d81900'], (text) => codec.decode(hex(text))),
    })),
  '@cborkit/strict-float': ({ strictFloat }, load) =>
    extended(load, [strictFloat({ nan: 'refuse' })], (codec) => ({
      refuses: { NaN: () => codec.decode(hex('f97e00')) },
    })),
  '@cborkit/tags': ({ standardTags }, load) =>
    extended(load, [standardTags()], (codec) => ({
      works: {
        'the standard tags': roundTrip(codec, [
          new Date(1500),
          new Set([1]),
          -(2n ** 70n),
          Int16Array.of(-1),
        ]),
        // What stands for a URI depends on the host, but its bytes do not.
        'a URI': () => codec.encode(codec.decode(hex('d820 69 687474703a2f2f612f'))),
      },
      refuses: {
        'a bad URI': () => codec.decode(hex('d820 63 612062')),
        'a bad date': () => codec.decode(hex('c0 6161')),
      },
    })),
  '@cborkit/testkit': ({ checkExtension }, load) => {
    const { dates } = load('@cborkit/tags');
    const check = (written) =>
      checkExtension({
        extension: dates,
        anyContent: [0, 1, 100, 1004],
        examples: [{ value: new Date(0), hex: written }],
      });
    function faultsIn(written) {
      try {
        check(written);
        return 0;
      } catch (error) {
        return error.errors.length;
      }
    }
    return { works: { 'a sound extension': () => check('c100'), 'a wrong example': () => faultsIn('c101') } };
  },
  '@cborkit/text-tags': ({ textTags }, load) =>
    extended(load, [textTags({ encodeBytesAs: 'base64', decodeAs: 'string' })], (codec) => ({
      works: { 'bytes as text': roundTrip(codec, [hex('00ff10'), new Uint8Array(500).fill(251)]) },
    })),
};
