import { parseCddl } from '@cborkit/cddl';
import { createCodec, EncodeError, Float, LimitError, Tagged, TypeMismatchError } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { diagnose } from '@cborkit/diagnostic';
import { decodeJson, encodeJson } from '@cborkit/json';
import { kubernetes } from '@cborkit/preset-kubernetes';
import * as s from '@cborkit/schema';
import { standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { describe, expect, test } from 'vitest';
import { cbor, fromHex, thrown } from './support.js';

const bound = (text, ...extensions) => s.bind(parseCddl(text).schema(), createCodec({ extensions }));

test.each([
  [
    'a = {alg => int, &(kid: 4) => tstr, ? 9: int}\nalg = 1',
    '{1: -7, 4: "k", 9: 0}',
    { alg: -7, kid: 'k', 9: 0 },
  ],
  ['a = {x: int, * int => any}', '{"x": 1, 2: 3}', { x: 1, rest: new Map([[2, 3]]) }],
  [
    'a = {? rest: int, ? 1: 0, ? "1": 0, * int => 0}',
    '{1: 0, "1": 0, 2: 0}',
    { 1: 0, '1_2': 0, rest_: new Map([[2, 0]]) },
  ],
  ['a = {* lat => int}\nlat = "lat" / 1', '{"lat": 2, 1: 3}', { lat: 3, lat_2: 2 }],
  ['a = {* tstr => int}', '{"a": 1, "__proto__": 2}', JSON.parse('{"a": 1, "__proto__": 2}')],
  ['a = {* int => int}', '{1: 2}', new Map([[1, 2]])],
  ['a = [x: int, id, bool, ? y: int]\nid = tstr', '[1, "a", true]', { x: 1, id: 'a', 2: true }],
  ['a = [x: int, * tags: tstr]', '[1, "a", "b"]', { x: 1, tags: ['a', 'b'] }],
  ['a = [+ (k: int, ? v: tstr)]', '[1, "a", 2]', [{ k: 1, v: 'a' }, { k: 2 }]],
  ['a = [* n: int]', '[1, 2]', [1, 2]],
  ['a = [bool, * (int, tstr)]', '[true, 1, "a"]', [true, 1, 'a']],
  ['a = [x: int, (y: 0 // z: tstr, w: 1)]', '[1, "a", 1]', { x: 1, z: 'a', w: 1 }],
  ['a = [x: int, * pair]\npair = (k: int, v: int)', '[0, 1, 2]', { x: 0, pair: [{ k: 1, v: 2 }] }],
  ['a = {k: uri // k: tstr}', '{"k": 32("x")}', { k: new Tagged(32, 'x') }],
  ['a = {k: uri // k: tstr}', '{"k": "x"}', { k: 'x' }],
  ['a = [valueOf: int, __proto__: int]', '[1, 2]', JSON.parse('{"valueOf": 1, "__proto__": 2}')],
  ['a = uri / int', '32("x")', 'x'],
  ['a = uri / tstr', '32("x")', new Tagged(32, 'x')],
  ['a = b / tstr\nb = uri / int', '32("x")', new Tagged(32, 'x')],
  ['a = [? time, int]', '[1(5), 6]', [new Tagged(1, 5), 6]],
  ['a = integer', '18446744073709551616', 2n ** 64n],
  ['a = float', '1.0', 1],
  ['a = float / int', '1', 1],
  ['a = [undefined, x: undefined]', '[undefined, undefined]', { 0: undefined, x: undefined }],
  ['a = bytes .cbor [x: int]', '<<[1]>>', { value: { x: 1 }, bytes: fromHex('8101') }],
  ['a = bytes .cborseq [* int]', '<<1, 2>>', { value: [1, 2], bytes: fromHex('0102') }],
])('%s', (text, item, value) => {
  const codec = bound(text);
  expect(codec.decode(cbor(item))).toStrictEqual(value);
  expect(diagnose(codec.encode(value))).toBe(diagnose(cbor(item)));
});

test('embedded bytes are written back unless the value has changed', () => {
  const codec = bound('a = bytes .cbor [x: int]');
  const value = codec.decode(cbor('<<[_ 1_0]>>'));
  expect(codec.encode(value)).toEqual(cbor('<<[_ 1_0]>>'));
  value.value.x = 2;
  expect(codec.encode(value)).toEqual(cbor('<<[2]>>'));
  expect(codec.encode({ value: { x: 3 } })).toEqual(cbor('<<[3]>>'));
  expect(thrown(() => codec.encode({ value: { x: 3 }, bytes: fromHex('ff') })).code).toBe('bad-original');
});

test('other spellings of a value', () => {
  expect(bound('a = uri / tstr').encode({ tag: 32, value: 'x' })).toEqual(cbor('32("x")'));
  expect(bound('a = number').encode(new Float(1))).toEqual(cbor('1.0'));
  expect(bound('a = {? x: int}').encode({ x: undefined })).toEqual(cbor('{}'));
  expect(bound('a = [x: 1, * y: int]').encode({ x: 1n })).toEqual(cbor('[1]'));
});

test.each([
  ['a = {x: [* uint]}', { x: [1, -1] }, 'type-mismatch', ['x', 1]],
  ['a = {x: int}', {}, 'missing-field', ['x']],
  ['a = {x: int}', { x: 1, y: 2 }, 'unknown-field', ['y']],
  ['a = [x: int]', { x: 1, y: 2 }, 'unknown-field', ['y']],
  ['a = int', 2 ** 60, 'type-mismatch', []],
  ['a = float16', 1.1, 'type-mismatch', []],
  ['a = tstr .size 1', 'é', 'type-mismatch', []],
  ['a = {t: 1, x: int} / {t: 2, x: tstr}', { t: 2, x: true }, 'type-mismatch', ['x']],
  ['a = {? x: int} .and {+ any => any}', {}, 'type-mismatch', []],
  ['a = {? x: int, * tstr => any}', { rest: new Map([['x', 'y']]) }, 'ambiguous-value', []],
  ['a = {x: int, * tstr => any}', { x: 1, rest: new Map([['x', 2]]) }, 'duplicate-key', ['rest', 'x']],
  ['a = [? x: int, ? y: int]', { y: 1 }, 'ambiguous-value', []],
  ['a = [x: int // x: int, y: int]', { x: 1, y: 2 }, 'ambiguous-value', []],
])('%s refuses %o', (text, value, code, path) => {
  const error = thrown(() => bound(text).encode(value));
  expect(error).toBeInstanceOf(EncodeError);
  expect(error).toMatchObject({ code, path });
});

test('a value that contains itself is refused', () => {
  const cycle = [];
  cycle.push(cycle);
  expect(() => bound('a = [* a]').encode(cycle)).toThrow(LimitError);
});

test.each([
  ['a = [a, 1] / [a, 2] / 0', (inner) => [inner, 2]],
  ['a = {x: a, y: 1} / {x: a, y: 2} / 0', (inner) => ({ x: inner, y: 2 })],
  ['a = [x: a, y: 1 // x: a, y: 2] / 0', (inner) => ({ x: inner, y: 2 })],
  ['a = {x: a, (y: 1 // z: 2)} / 0', (inner) => ({ x: inner, z: 2 })],
  ['a = bytes .cbor [a, 1] / bytes .cbor [a, 2] / 0', (inner) => ({ value: [inner, 2] })],
])('encoding under %s is not exponential', (text, wrap) => {
  const nest = (core) => Array.from({ length: 60 }).reduce(wrap, core);
  const codec = bound(text);
  expect(parseCddl(text).validate(codec.encode(nest(0)))).toEqual({ ok: true });
  expect(() => codec.encode(nest(5))).toThrow(EncodeError);
});

test('a failure to decode says where, also inside another schema', () => {
  const codec = s.bind(s.struct({ inner: parseCddl('a = [* uint]').schema() }));
  const error = thrown(() => codec.decode(cbor('{"inner": [1, -1]}')));
  expect(error).toBeInstanceOf(TypeMismatchError);
  expect(error).toMatchObject({ path: ['inner', 1], offset: 9 });
});

test('a rule is a Standard Schema', () => {
  const { validate } = parseCddl('a = {x: [int]}').schema()['~standard'];
  expect(validate({ x: [1] })).toEqual({ value: { x: [1] } });
  expect(validate({ x: ['a'] }).issues).toMatchObject([{ path: ['x', 0] }]);
});

describe('with extensions', () => {
  const text = `a = {name: tstr, id => bytes .size 2, ? at: tdate, sig: bytes .cbor [int], n: integer, f: float,
    ? extra: any, either: [* (int / bytes)], * int => tstr}
    id = 1`;
  const value = {
    name: 'x',
    id: fromHex('0102'),
    at: '2020-01-01T00:00:00Z',
    sig: { value: [1], bytes: fromHex('8101') },
    n: 2n ** 70n,
    f: 2,
    either: [1, fromHex('ff')],
    rest: new Map([[5, 'y']]),
  };

  test.each([
    ['deterministic', deterministic()],
    ['textTags', textTags({ encodeBytesAs: 'base64' })],
    ['standardTags', standardTags()],
  ])('%s', (_, extension) => {
    const codec = bound(text, extension);
    const bytes = codec.encode(value);
    expect(codec.decode(bytes)).toEqual(value);
    expect(parseCddl(text).validate(bytes, { codec })).toEqual({ ok: true });
  });

  test('kubernetes', () => {
    const codec = bound('a = {name: tstr, data: bytes, * tstr => int}', kubernetes());
    const pod = { name: 'x', data: fromHex('00ff'), rest: new Map([['n', 1]]) };
    expect(codec.decode(codec.encode(pod))).toEqual(pod);
  });

  test('keys are ordered and checked by the codec', () => {
    const codec = bound('a = {b: 0, a: 0}', deterministic());
    expect(codec.encode({ b: 0, a: 0 })).toEqual(cbor('{"a": 0, "b": 0}'));
    expect(() => codec.decode(cbor('{"b": 0, "a": 0}'))).toThrow(/order/);
  });

  test('`any` is what the codec makes', () => {
    const codec = bound('a = [any]', standardTags());
    expect(codec.decode(codec.encode([new Date(0)]))).toEqual([new Date(0)]);
  });

  test.each([
    ['first', 1],
    ['last', 2],
  ])('duplicateKeys: %s', (duplicateKeys, x) => {
    for (const schema of ['a = {x: int}', 'a = {x: int // y: int}', 'a = {* tstr => int}']) {
      const codec = s.bind(parseCddl(schema).schema(), createCodec({ duplicateKeys }));
      expect(codec.decode(cbor('{"x": 1, "x": 2}'))).toEqual({ x });
    }
  });

  test('embedded CBOR that comes through JSON is still matched as CBOR', () => {
    const [plain, tagged] = [bound('a = bytes .cbor tstr'), bound('a = bytes .cbor uri')];
    const json = encodeJson({ value: 'x' }, { codec: plain });
    expect(decodeJson(json, { codec: plain }).value).toBe('x');
    expect(() => decodeJson(json, { codec: tagged })).toThrow('expected tag 32');
  });

  test('the JSON bridge gives bytes, tags and integer keys back', () => {
    const codec = bound(text);
    expect(decodeJson(encodeJson(value, { codec }), { codec })).toEqual(value);
  });
});
