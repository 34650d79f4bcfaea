// The inputs that mutation starts from. They are all here, so that a seed replays on any machine.
import { parseDiagnostic } from '@cborkit/diagnostic';

const utf8 = (text) => new TextEncoder().encode(text);
const lines = (text) => text.trim().split(/\s*\n\s*/);
const filled = (length) => `h'${'a7'.repeat(length)}'`;
const link = `42(h'0001711220${'5c'.repeat(32)}')`;

const cborWords = `
  00 01 02 03 04 17 1818 18ff 190100 1affffffff 1b001fffffffffffff 1b0020000000000000 1bffffffffffffffff
  20 21 26 3b001fffffffffffff 3b7fffffffffffffff 3b8000000000000000 3bffffffffffffffff
  40 4100 41a0 41ff 5fff 60 6130 6161 62c3a9 6365cc81 63efbfbd 63eda080 7fff 695f5f70726f746f5f5f
  6b636f6e7374727563746f72 68746f537472696e67 6776616c75654f66 666c656e677468 612f 656279746573
  80 8100 9fff a0 a10000 bfff c100 c240 c249010000000000000000 c34100 c600 d8184100 d9010280 d90103a0
  f4 f5 f6 f7 e0 f8ff f90000 f98000 f93c00 f93e00 f97c00 f97e00 f97e01 f90001 fa7f7fffff fa5f800000
  fb3ff0000000000000 fb3ff199999999999a fb7fefffffffffffff fbc3e0000000000000
  ff 1c f818 5f 9f bf 5bffffffffffffffff 9a00ffffff bb0000000100000000`
  .trim()
  .split(/\s+/)
  .map((hex) => Buffer.from(hex, 'hex'));

export const cbor = (texts) => ({
  isCbor: true,
  words: cborWords,
  seeds: texts.map((text) => parseDiagnostic(text)),
});

const plainItems = lines(`
  {"a": 1, "b": [2, 3], "id": "x", "name": "ü水𐅑", "nested": {"a": null, "b": true}}
  [{"a": 1, "b": 2}, {"a": 3, "b": 4}, {"a": 5, "c": 6}, {"b": 7, "aa": 8}]
  [0, -1, 24, 65536, 4294967296, 9007199254740993, -9223372036854775808]
  [1.5, 1.1, 100000.5, 1.0e300, 5.960464477539063e-8]
  {"": "", "1": h'', "10": h'0102', "__proto__": {"x": []}}
  ["${'long ASCII text '.repeat(9)}", "${'текст '.repeat(9)}", ${filled(70)}]
  [${filled(520)}, {"key": "v", "other": {"key": "w"}}]`);

const otherItems = lines(`
  {1: 2, -1: h'00', h'01': [], [1]: {}, {1: 2, 3: 4}: 5, 1.5: 6, 7(8): 9, true: null}
  [_ (_ "a", "bc"), (_ h'01', h''), {_ "a": [_ ]}, 1_0, "a"_1, 1.5_3]
  [undefined, simple(16), simple(255), NaN, -Infinity, -0.0, 1.0, 18446744073709551615]
  [21(h'fbff'), 22([h'01', 23({h'02': h'0304'})]), 55799("a")]`);

const taggedItems = lines(`
  [0("2013-03-21T20:04:00.25+01:00"), 1(1363896240), 1(1363896240.5), 100(-10676), 1004("1940-10-09")]
  [2(h'010000000000000000'), 3(h'010000000000000000'), 4([-2, 27315]), 5([-1, 2(h'03ffffffffffffffff')])]
  24(<<{"a": 24(<<[1, "b"]>>), "c": 2}>>)
  [32("https://u@example.com:80/a%20b?c#d"), 32("../a"), 37(${filled(16)})]
  [64(h'01'), 65(h'0001'), 69(h'0100'), 75(${filled(8)}), 80(h'3c00'), 85(${filled(4)}), 87(${filled(16)})]
  [258([1, "a", [1], h'01', 258([])]), 259({"a": 1, "b": 259({})})]`);

export const anyCbor = cbor([...plainItems, ...otherItems, ...taggedItems]);
export const standardTagged = cbor([...taggedItems, otherItems[0]]);
export const canonical = cbor([...plainItems, '{1: 2, -1: 3, h\'01\': 4, "é": 5, [1]: 6, 7(8): 9, 1.5: 0}']);

export const counted = cbor([
  `[6("a"), {"a": 6(6(h'01')), "b": 23([h'02', "c"])}, 24(<<6(0)>>)]`,
  `{"a": 6([6(1), 258([6(2)])]), 6(3): 22({"k": h'03'})}`,
  ...plainItems.slice(0, 2),
  ...taggedItems,
]);

/** Maps whose keys are one edit away from being equal, or are equal in different encodings. */
export const similarKeys = cbor(
  lines(`
    {1: 0, 2.0: 0, -1: 0, 0: 0, 1.5: 0, "a": 0, h'61': 0}
    {1: -7, 1.0: -8}
    {0: 0, -0.0: 1, NaN: 2, 2_1: 3, 3: 4}
    {"a": 1, "b": {"a": 1, (_ "", "b"): 2}, "1": 3, 1: 4}
    {{1: 2, 3: 4}: 0, {3: 4, 1: 3}: 0, [1, [2]]: 0, [_ 1, [3]]: 0}
    {{1: 2, 3: 4}: 0, {3: 4, 1: 2}: 0}
    {h'01': 0, h'02': 0, (_ h'01', h'02'): 0, 7(1): 0, 7(2.0): 0}
    {9007199254740992: 0, 9007199254740994.0: 0, 2(h'01'): 0, simple(16): 0, null: 0}
    {h'01': 0, h'02': 0, h'0101': [1.5, 2, -3, 1.1, 300], h'00': 0, [h'01', 1]: 0, [h'01', 2_1]: 0}
    {0: 0, -1: 0, 23: 0, -24: 0, 24: 0, 1: {_ 1: 0, 2: 0}, "a": undefined, "b": {"7": undefined, "8": 0}}
    {"x": [{1: 0, 2: 0}], "__proto__": 0, "constructor": {"a": 0, "b": 0}}`),
);

export const dagCbor = cbor([
  ...plainItems.filter((text) => !text.includes('1.5')),
  `{"a": ${link}, "bb": [1.5_3, 1.0_3, ${link}]}`,
  `42(h'001220${'5c'.repeat(32)}')`,
  `[42(h'0001a90200020102'), 42(h'0001550000')]`,
]);

export const kubernetes = cbor([
  ...plainItems,
  `55799({'kind': 'Pod', 'data': 22(h'010203'), 'spec': {'n': [1, 2.5, null], 'hex': 23(h'ab')}})`,
  `55799([0("2006-01-02T15:04:05Z"), 1(1136214245), 1(1.5), 21((_ h'01', h'02'))])`,
]);

const headers = `<<{1: -7, 2: [3], 3: "a/b", 99: [1]}>>, {4: 'kid', 5: h'0102', "x": 1.5}`;
const recipient = `[h'', {1: -6}, h'', [[<<{1: -3}>>, {}, null]]]`;
export const coseMessages = cbor([
  `18([${headers}, 'payload', h'0102'])`,
  `61(17([${headers}, null, h'0102']))`,
  `[<<{}>>, {}, 'payload', h'']`,
  `98([h'', {}, 'payload', [[${headers}, h'01']]])`,
  `97([${headers}, 'payload', h'01', [${recipient}]])`,
  `16([<<{1: 1}>>, {6: h'01'}, 'secret'])`,
  `96([${headers}, 'secret', [${recipient}]])`,
]);

const ec2Key = `{1: 2, 3: -7, -1: 1, -2: ${filled(32)}, -3: ${filled(32)}}`;
export const coseKeys = cbor([
  ec2Key,
  `{1: 1, 2: 'kid', 3: -8, 4: [1, 2], -1: 6, -2: ${filled(32)}, -4: ${filled(32)}}`,
  `{1: 2, -1: 1, -2: ${filled(32)}, -3: true}`,
  `{1: 3, 3: -257, -1: ${filled(16)}, -2: h'010001'}`,
  `{1: 4, 3: 5, 4: [9, 10], 5: h'01', -1: h'0102', "x": 1}`,
  `{1: 7, 3: -48, -1: h'01'}`,
  `{1: "other", -1: []}`,
]);

export const claims = cbor([
  `{1: "i", 2: "s", 3: ["a"], 4: 1444064944, 5: 1.5, 6: 0, 7: h'0b71', 8: {1: 2}}`,
]);

// The fixed fields are spelled as CBOR items of the same size, so that edits of items reach the key.
const fixedFields = (flags) => `${filled(30)}, ${flags}, 0, 0, 0, 1`;
const credential = (key) => `${filled(15)}, 0, 2, 1, 2, ${key}`;
const authenticatorItems = [
  fixedFields('5'),
  `${fixedFields("h''")}, ${credential(ec2Key)}`,
  `${fixedFields("h''")}, ${credential(`{1: "OKP", 3: -8, -1: "Ed25519", -2: [${Array(32).fill(7)}]}`)}`,
  `${filled(30)}, 1(0), 0, 0, 1, ${credential(ec2Key)}, {"credProtect": 2, "hmac-secret": true}`,
];
export const authenticatorData = {
  ...cbor([]),
  seeds: authenticatorItems.map((text) => parseDiagnostic(text, { sequence: true })),
};

const signed = `"alg": -7, "sig": h'01', "x5c": [h'02']`;
export const attestations = cbor(
  Object.entries({
    none: '',
    packed: signed,
    'android-key': signed,
    tpm: `"alg": -257, "sig": h'01', "ver": "2.0", "x5c": [h'02'], "pubArea": h'03', "certInfo": h'04'`,
    'android-safetynet': `"ver": "1", "response": 'a.b.c'`,
    'fido-u2f': `"sig": h'01', "x5c": [h'02']`,
    apple: `"x5c": [h'02']`,
    other: `"a": [1]`,
  }).map(
    ([format, statement], index) =>
      `{"fmt": "${format}", "attStmt": {${statement}}, "authData": <<${authenticatorItems[1 + (index % 3)]}>>}`,
  ),
);

export const records = cbor([
  `{"id": 1, "hash": h'0102', "at": 1(2), "shapes": [{"type": "dot", "r": 1.5}, {"text": "a", "type": "label"}]}`,
  `{"id": 18446744073709551615, "hash": h'0102', "shapes": [], -1: [1, "a"], "inner": <<{"a": -1}>>, "z": [0]}`,
  `{"id": 2, "hash": h'0000', "shapes": null, "tree": [1, [[2, []]]], "kept": {1: h'01'}, "signed": [_ 1]}`,
]);

const text = (seeds, words) => ({
  seeds: seeds.map(utf8),
  words: [...words.split(' '), ' ', '\n'].map(utf8),
});
const utf16 = (source) => new Uint8Array(Buffer.from(`\ufeff${source}`, 'utf16le'));
const numberWords = '0 -0 1 - + . e E 1e400 1e-400 0.1 9007199254740993 18446744073709551616';
const jsonWords = `${numberWords} { } [ ] , : " \\ \\u \\ud800 \\udc00 \\u0000 \\n null true "a" "a":1, "__proto__" é 𐅑 \ufeff \r \0`;

export const json = text(
  lines(String.raw`
    {"a": 1, "b": [true, false, null], "c": {"a": "x", "1": {}}, "": []}
    [0, -0, 1.0, -1.5e-7, 2E+30, 0.30000000000000004, 9007199254740993, -18446744073709551617, 5e-324]
    ["a\n\"\\\/", "\u00e9\ud83d\ude00", "ü水𐅑", "${'long text '.repeat(8)}"]
    [{"id": 1, "name": "a"}, {"id": 2, "name": "b"}, {"name": "c", "id": 3}]
    {"id": "18446744073709551615", "hash": "AQI", "at": 2, "shapes": [{"type": "dot", "r": 1}], "-1": [1, "a"]}`),
  jsonWords,
);
json.seeds.push(utf16('{"a": ["é", 1]}'), utf8('{"a": 1}\r\n[2]\n\n"b"\n'));

export const jwks = text(
  lines(`
    {"kty": "EC", "crv": "P-256", "alg": "ES256", "x": "${'A'.repeat(43)}", "y": "${'A'.repeat(43)}", "kid": "a"}
    {"kty": "OKP", "crv": "Ed25519", "x": "${'A'.repeat(43)}", "key_ops": ["sign", "verify"]}
    {"kty": "RSA", "n": "AQID", "e": "AQAB", "alg": "RS256"}
    {"kty": "oct", "k": "AQID", "alg": "HS256", "key_ops": ["sign"]}`),
  'null 1 [] {} "" "a" = \\ud800 "constructor" "__proto__" "d":1, "kid":[], "oth":[], "key_ops":{}, "alg":null, "crv":{"toString":1},',
);

export const notation = text(
  [
    ...plainItems.slice(0, 5),
    ...otherItems,
    ...taggedItems,
    `[0x1f, -0o17, 0b11, 0x1.8p-3, float'7e01', 123456789012345678901234567890, 1_i, [_0 1], 1_1(2)]`,
    String.raw`["a" + h'20', "\u{1f600}\ud83d\ude00", 'b\'', b64'AQ==', b32'AE', h32'04', ''_, ""_] # end`,
    `{/ a / 1: /* b */ h'01 / c / 02', // d\n 2: <<1, 2>>,}`,
  ],
  `${numberWords} { } [ ] ( ) << >> , : " ' \\ \\u \\u{ \\ud800 _ _0 _3 _i (_ h' b64' 0x p simple( float' NaN / /* # é`,
);

export const pasted = text(
  ['0xA1, 0x01, 0x26', 'a1 01 # key\r\n26', '\\x82\\x01\\x02', '82:01:02', 'oQEm', 'gkP7__8B', 'Qvv/\nAQ=='],
  '0x \\x = == - _ + / : , # A f 0 \ufeff \0',
);
pasted.seeds.push(utf16('a10126'), parseDiagnostic('[1, "a"]'));
