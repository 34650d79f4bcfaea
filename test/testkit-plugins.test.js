// Our own plugins and presets take the checks that we ask of a third party's.
import { EncodeError, Float, InvalidError, Simple, Tagged, UnacceptableItemError } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { cose, Encrypt, Encrypt0, Mac, Mac0, Sign, Sign1 } from '@cborkit/preset-cose';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { dcbor } from '@cborkit/preset-dcbor';
import { kubernetes } from '@cborkit/preset-kubernetes';
import { ctap2 } from '@cborkit/preset-webauthn';
import { simpleValues } from '@cborkit/simple-values';
import { strictFloat } from '@cborkit/strict-float';
import * as tags from '@cborkit/tags';
import { extensionChecks } from '@cborkit/testkit';
import { textTags, withEncoding } from '@cborkit/text-tags';
import { CID } from 'multiformats/cid';
import { describe, test } from 'vitest';
import { fromHex } from '#test/bytes';

const both = (value, hex) => ({ value, hex });
const read = (hex, value) => ({ value, hex, only: 'decode' });
const written = (value, hex) => ({ value, hex, only: 'encode' });
const invalid = (hex) => ({ hex, error: InvalidError });
const refused = (hex) => ({ hex, error: UnacceptableItemError });
const unwritable = (value, error = UnacceptableItemError) => ({ value, error });

const plugins = {
  textTags: textTags(),
  strictFloat: strictFloat(),
  simpleValues: simpleValues({ reject: [19] }),
  deterministic: deterministic({ check: false }),
  standardTags: tags.standardTags(),
};
const allBut = (name) => Object.values(plugins).filter((plugin) => plugin !== plugins[name]);

const twoKeys = new Map([
  [-1, 0],
  [24, 0],
]);
const uuid = '00112233-4455-6677-8899-aabbccddeeff';
const missing = Symbol('missing');

const tagSpecs = {
  dates: {
    examples: [
      both(new Date(1363896240000), 'c1 1a514b67b0'),
      both(new Date(1363896240500), 'c1 fb41d452d9ec200000'),
      read('c0 74323031332d30332d32315432303a30343a30305a', new Date(1363896240000)),
      read('d864 01', new tags.CalendarDate(1)),
      both(new tags.CalendarDate(1), 'd903ec 6a313937302d30312d3032'),
    ],
    refuses: [invalid('c0 6178'), unwritable(new Date(Number.NaN), EncodeError)],
    variants: [() => tags.dates({ encodeAs: 'date-time', decodeAs: 'timestamp' })],
  },
  bignums: {
    examples: [both(2n ** 64n, 'c2 49010000000000000000'), both(-1n - 2n ** 64n, 'c3 49010000000000000000')],
    variants: [() => tags.bignums({ maxSize: 1 })],
  },
  decimals: {
    examples: [both(new tags.Decimal(27315, -2), 'c4 82 21 196ab3')],
    refuses: [invalid('c4 81 01')],
  },
  bigFloats: { examples: [both(new tags.BigFloat(3, -1), 'c5 82 20 03')], refuses: [invalid('c5 82 f6 01')] },
  embeddedCbor: {
    examples: [
      both(new tags.Embedded(['a'], fromHex('816161')), 'd818 43816161'),
      written(new tags.Embedded(['b']), 'd818 43816162'),
    ],
    refuses: [invalid('d818 4181'), invalid('d818 420000')],
  },
  uris: {
    examples: [both(new URL('urn:a'), 'd820 6575726e3a61')],
    refuses: [invalid('d820 63612062')],
    variants: [() => tags.uris({ decodeAs: 'tagged' })],
  },
  uuids: {
    examples: [both(new tags.Uuid(uuid), `d825 50${uuid.replaceAll('-', '')}`)],
    refuses: [invalid('d825 4100')],
  },
  typedArrays: {
    examples: [
      both(Uint16Array.of(1, 2), 'd845 4401000200'),
      both(Float32Array.of(1.5), 'd855 440000c03f'),
      read('d841 4400010002', Uint16Array.of(1, 2)),
      ...emptyTypedArrays(),
    ],
    refuses: [invalid('d845 4101')],
    variants: [() => tags.typedArrays({ byteOrder: 'big' })],
  },
  sets: { examples: [both(new Set([1, 'a']), 'd90102 82 01 6161')], refuses: [invalid('d90102 82 01 01')] },
  explicitMaps: {
    examples: [both(new Map([['a', 1]]), 'd90103 a1 6161 01'), both(new Map([[1, 2]]), 'a1 01 02')],
    variants: [() => tags.explicitMaps({ tagged: 'always' })],
  },
  selfDescribed: {
    examples: [read('d9d9f7 8101', [1]), both([1], '8101')],
    variants: [() => tags.selfDescribed({ prefix: true })],
  },
};

function emptyTypedArrays() {
  const classes = [
    [Uint8Array, 64],
    [Uint8ClampedArray, 68],
    [Int8Array, 72],
    [Uint32Array, 66, 70],
    [BigUint64Array, 67, 71],
    [Int16Array, 73, 77],
    [Int32Array, 74, 78],
    [BigInt64Array, 75, 79],
    [Float32Array, 80, 81, 84],
    [Float64Array, 82, 86],
  ];
  return [
    ...classes.flatMap(([Class, ...numbers]) =>
      numbers.map((tag) => read(`d8${tag.toString(16)}40`, new Class())),
    ),
    ...[83, 87].map((tag) => both(new Tagged(tag, new Uint8Array()), `d8${tag.toString(16)}40`)),
  ];
}

const one = fromHex('01');
const layer = { protected: { alg: -7, bytes: fromHex('a10126') }, unprotected: { kid: one } };
const layerHex = '43a10126 a1044101';
const signed = { ...layer, payload: one, signature: one };
const recipients = [{ ...layer, ciphertext: null }];
const recipientsHex = `81 83 ${layerHex} f6`;

const specs = {
  cose: {
    extension: cose,
    examples: [
      both(new Sign1(signed), `d2 84 ${layerHex} 4101 4101`),
      read(`d83d d2 84 ${layerHex} 4101 4101`, new Sign1(signed)),
      both(
        new Sign({ ...layer, payload: null, signatures: [{ ...layer, signature: one }] }),
        `d862 84 ${layerHex} f6 81 83 ${layerHex} 4101`,
      ),
      both(new Mac0({ ...layer, payload: one, tag: one }), `d1 84 ${layerHex} 4101 4101`),
      both(
        new Mac({ ...layer, payload: one, tag: one, recipients }),
        `d861 85 ${layerHex} 4101 4101 ${recipientsHex}`,
      ),
      both(new Encrypt0({ ...layer, ciphertext: one }), `d0 83 ${layerHex} 4101`),
      both(
        new Encrypt({ ...layer, ciphertext: one, recipients }),
        `d860 84 ${layerHex} 4101 ${recipientsHex}`,
      ),
    ],
    refuses: [invalid('d2 84 41a1 a0 40 40'), unwritable(new Sign1({ payload: one }), EncodeError)],
    beside: allBut(),
  },
  ctap2: {
    extension: () => ctap2(),
    examples: [both(twoKeys, 'a2 1818 00 20 00'), read('bf 6162 1801 6161 00 ff', { a: 0, b: 1 })],
    refuses: [refused('c1 00'), invalid('a2 0100 0100'), unwritable(new Tagged(1, 0))],
    beside: allBut('deterministic'),
    variants: [() => ctap2({ strict: true })],
  },
  textTags: {
    extension: () => textTags({ encodeBytesAs: 'base64' }),
    examples: [
      both({ a: fromHex('fbff') }, 'a1 6161 d6 42fbff'),
      read('d5 81 d7 4101', [fromHex('01')]),
      written(withEncoding(fromHex('01'), 'base16'), 'd7 4101'),
    ],
    anyContent: [21, 22, 23],
    beside: allBut('textTags'),
    variants: [() => textTags({ encodeBytesAs: 'base16', decodeAs: 'string' })],
  },
  'textTags, decoding as strings': {
    extension: () => textTags({ decodeAs: 'string' }),
    examples: [read('d6 82 d7 41ab 42fbff', ['AB', '+/8=']), read('d5 5f 41fb 41ff ff', '-_8')],
    anyContent: [21, 22, 23],
    beside: allBut('textTags'),
    variants: [() => textTags({ decodeAs: 'string', hexCase: 'lower' })],
  },
  strictFloat: {
    extension: () => strictFloat({ nan: 'refuse', maxPrecision: 32 }),
    examples: [both(1.5, 'f93e00'), both(-0, 'f98000'), read('fb3ff8000000000000', 1.5)],
    refuses: [refused('f97e00'), refused('fb3ff8000000000001'), unwritable([Number.NaN])],
    beside: allBut('strictFloat'),
    variants: [() => strictFloat({ encodeWidth: 64, negativeZero: 'refuse' })],
  },
  simpleValues: {
    extension: () => simpleValues({ reject: [23], analogs: { 16: missing } }),
    examples: [both([missing, null], '82 f0 f6'), both(new Simple(32), 'f820')],
    refuses: [refused('a1 f7 00'), unwritable([undefined])],
    beside: allBut('simpleValues'),
    variants: [() => simpleValues({ base: 'none' })],
  },
  deterministic: {
    extension: () => deterministic(),
    examples: [
      both(twoKeys, 'a2 1818 00 20 00'),
      both({ b: { y: 1, x: 2 }, a: 0 }, 'a2 616100 6162 a2 617802 617901'),
    ],
    refuses: ['a2 20 00 1818 00', '1800', '9fff', 'fa3fc00000'].map(refused),
    beside: allBut('deterministic'),
    variants: [() => deterministic({ keyOrder: 'length-first' })],
  },
  ...Object.fromEntries(
    Object.entries(tags)
      .filter(([name]) => name in tagSpecs)
      .map(([name, extension]) => [name, { extension, beside: allBut('standardTags'), ...tagSpecs[name] }]),
  ),
  standardTags: {
    extension: () => tags.standardTags(),
    examples: Object.values(tagSpecs).flatMap(({ examples }) => examples),
    refuses: Object.values(tagSpecs).flatMap(({ refuses = [] }) => refuses),
  },
  restrictTags: {
    extension: () => tags.restrictTags({ allow: [200] }),
    examples: [both(new Tagged(200, 1), 'd8c8 01')],
    refuses: [refused('81 d8c9 01'), unwritable(new Tagged(201, 1))],
    beside: allBut(),
    variants: [() => tags.restrictTags({ refuse: [200] })],
  },
  dagCbor: {
    extension: () => dagCbor(),
    examples: [
      both({ b: 1.5, aa: null }, 'a2 6162 fb3ff8000000000000 626161 f6'),
      both(CID.decode(fromHex('0155000161')), 'd82a 46 00 0155000161'),
    ],
    refuses: [invalid('d82a 4101'), refused('a1 01 01'), refused('f93e00'), unwritable(undefined)],
    variants: [() => dagCbor({ strict: false })],
  },
  dcbor: {
    extension: () => dcbor(),
    examples: [both(twoKeys, 'a2 1818 00 20 00'), written(new Float(2), '02'), written('e\u0301', '62c3a9')],
    refuses: [refused('f94000'), refused('6365cc81'), unwritable(undefined)],
    variants: [() => dcbor({ text: 'refuse' })],
  },
  kubernetes: {
    extension: kubernetes,
    examples: [
      both({ a: 1, b: [2, 3] }, 'd9d9f7 a2 4161 01 4162 820203'),
      read('d7 4401020304', '01020304'),
      read('c0 74323031332d30332d32315432303a30343a30305a', '2013-03-21T20:04:00Z'),
      read('82 c1 00 c1 f93e00', ['1970-01-01T00:00:00Z', '1970-01-01T00:00:01.5Z']),
      written(fromHex('01'), 'd9d9f7 d6 4101'),
    ],
    anyContent: [21, 22, 23],
    refuses: [refused('c2 4101'), refused('f7'), unwritable(Number.NaN)],
  },
};

for (const [title, spec] of Object.entries(specs)) {
  describe(title, () => {
    for (const { name, run } of extensionChecks(spec)) test(name, run);
  });
}
