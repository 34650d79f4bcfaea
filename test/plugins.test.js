// The plugins with typed destinations, and with each other.
import { createCodec } from '@cborkit/core';
import { cborToJson, decodeJson, encodeJson, jsonToCbor } from '@cborkit/json';
import * as s from '@cborkit/schema';
import { simpleValues } from '@cborkit/simple-values';
import { strictFloat } from '@cborkit/strict-float';
import { textTags } from '@cborkit/text-tags';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const bound = (schema, ...extensions) => s.bind(schema, createCodec({ extensions }));
const read = (schema, hex, ...extensions) => bound(schema, ...extensions).decode(fromHex(hex));
const bytes = fromHex('fbff');

test('null, empty and absent stay distinct, by CBOR and by JSON', () => {
  const Block = s.struct({
    txs: s.optional(s.nullable(s.union([s.array(s.bytes()), s.bytes(), s.record(s.bytes())]))),
  });
  const codec = bound(Block, textTags(), strictFloat(), simpleValues({ reject: [23] }));
  for (const hex of ['a0', ...['f6', '80', '40', 'a0'].map((txs) => `a163747873${txs}`)]) {
    const value = codec.decode(fromHex(hex));
    expect(toHex(codec.encode(value))).toBe(hex);
    expect(toHex(codec.encode(decodeJson(encodeJson(value, { codec }), { codec })))).toBe(hex);
  }
});

describe('text tags', () => {
  const expected = textTags({ bytesAsText: 'expected' });

  test('a byte string reaches a text destination in one of three modes', () => {
    for (const hex of ['4161', 'd74161']) {
      expect(thrown(() => read(s.text(), hex, textTags())).name).toBe('TypeMismatchError');
      expect(read(s.text(), hex, textTags({ bytesAsText: 'utf8' }))).toBe('a');
    }
    const texts = read(s.array(s.text()), '84 4161 d542fbff d642fbff d742fbff', expected);
    expect(texts).toEqual(['a', '-_8', '+/8=', 'FBFF']);
    expect(read(s.text(), 'd742fbff', textTags({ bytesAsText: 'expected', hexCase: 'lower' }))).toBe('fbff');
  });

  test('the innermost tag applies at any depth, ends with its item, and spares a bytes destination', () => {
    const Inner = s.struct({ a: s.array(s.text()), b: s.bytes() });
    const hex = '82 d7 a2 6161 83 41ab d541ab 5f41ab41cdff 6162 42fbff 4161';
    expect(read(s.tuple([Inner, s.text()]), hex, expected)).toEqual([
      { a: ['AB', 'qw', 'ABCD'], b: bytes },
      'a',
    ]);
  });

  test.each([
    ['base64url', '-_8', ['+/8', '-_8=', '-_9']],
    ['base64', '+/8=', ['-_8=', '+/8', '+/9=']],
    ['base16', 'fbFF', ['fbfg', 'fbf']],
  ])('an untagged string can hold %s', (textAsBytes, good, bad) => {
    const plain = createCodec();
    const codec = bound(s.struct({ a: s.bytes() }), textTags({ textAsBytes }));
    for (const a of [good, bytes]) expect(codec.decode(plain.encode({ a }))).toEqual({ a: bytes });
    for (const a of bad) {
      const error = thrown(() => codec.decode(plain.encode({ a })));
      expect(error).toMatchObject({ name: 'InvalidError', code: 'bad-encoding', offset: 3, path: ['a'] });
    }
    expect(thrown(() => bound(s.bytes(), textTags()).decode(plain.encode(good))).name).toBe(
      'TypeMismatchError',
    );
  });

  test.each([
    [false, 'a26576616c7565d64568656c6c6f656669786564851877186f1872186c1864'],
    [true, 'a24576616c7565d64568656c6c6f456669786564851877186f1872186c1864'],
  ])(
    'a struct passes through a schemaless value as it does in JSON (stringsAsBytes: %s)',
    (stringsAsBytes, hex) => {
      const options = {
        encodeBytesAs: 'base64',
        decodeAs: 'string',
        textAsBytes: 'base64',
        fixedBytesAsArray: true,
      };
      const generic = createCodec({ extensions: textTags({ ...options, stringsAsBytes }) });
      const codec = s.bind(s.struct({ value: s.bytes(), fixed: s.bytes(5) }), generic);
      const original = { value: fromHex('68656c6c6f'), fixed: fromHex('776f726c64') };
      expect(toHex(codec.encode(original))).toBe(hex);

      const middleByCbor = generic.decode(codec.encode(original));
      const middleByJson = JSON.parse(encodeJson(original, { codec }));
      expect(middleByCbor).toStrictEqual({ value: 'aGVsbG8=', fixed: [119, 111, 114, 108, 100] });
      expect(middleByJson).toStrictEqual(middleByCbor);
      expect(JSON.parse(cborToJson(codec.encode(original), { codec }))).toStrictEqual(middleByCbor);

      expect(codec.decode(generic.encode(middleByCbor))).toStrictEqual(original);
      expect(decodeJson(JSON.stringify(middleByJson), { codec })).toStrictEqual(original);
      expect(codec.decode(jsonToCbor(JSON.stringify(middleByJson), { codec }))).toStrictEqual(original);
    },
  );
});

describe('strict float', () => {
  const floats = { float16: s.float16(), float32: s.float32(), float64: s.float64() };
  const loss = { name: 'TypeMismatchError', code: 'precision-loss' };

  test.each([
    ['float32', 'fb3ff8000000000001', 1.5],
    ['float32', 'fb7e37e43c8800759c', Infinity],
    ['float32', 'fb0000000000000001', 0],
    ['float32', '1a01000001', 2 ** 24],
    ['float16', 'fa3fc00001', 1.5],
    ['float16', 'fa47c35000', Infinity],
    ['float16', 'fa00000001', 0],
    ['float16', '190801', 2048],
    ['float64', '1b0020000000000001', 2 ** 53],
  ])('%s refuses %s, which without the plugin rounds to %d', (type, hex, rounded) => {
    expect(read(floats[type], hex)).toBe(rounded);
    const error = thrown(() => read(s.array(floats[type]), `81${hex}`, strictFloat()));
    expect(error).toMatchObject({ ...loss, offset: 1, path: [0] });
  });

  test.each(['float16', 'float32', 'float64'])('%s takes what it holds exactly', (type) => {
    const hex =
      '86 fb3ff8000000000000 fb7ff8000000000001 fb7ff0000000000000 faff800000 fb8000000000000000 190800';
    const values = [1.5, NaN, Infinity, -Infinity, -0, 2048];
    const codec = bound(s.array(floats[type]), strictFloat());
    expect(codec.decode(fromHex(hex))).toEqual(values);
    expect(codec.decode(codec.encode(values))).toEqual(values);
  });

  test('float64 takes every float', () => {
    expect(read(s.float64(), 'fb3ff8000000000001', strictFloat())).toBe(1.5000000000000002);
  });

  test.each(['float16', 'float32'])('encoding into a %s does not round', (type) => {
    const Reading = s.struct({ a: floats[type] });
    for (const a of [1.5000000000000002, 1e300, 1e-300]) {
      expect(thrown(() => bound(Reading, strictFloat()).encode({ a }))).toMatchObject({
        ...loss,
        path: ['a'],
      });
    }
    expect(toHex(bound(Reading).encode({ a: 1.5000000000000002 }))).toBe('a16161f93e00');
    expect(toHex(bound(Reading, strictFloat({ encodeWidth: 64 })).encode({ a: 1.5 }))).toBe(
      'a16161fb3ff8000000000000',
    );
  });

  test('it holds for JSON, and in skipped fields', () => {
    expect(thrown(() => decodeJson('0.1', { codec: bound(s.float32(), strictFloat()) }))).toMatchObject(loss);
    expect(thrown(() => read(s.struct({}), 'a1 6178 81f97e00', strictFloat({ nan: 'refuse' }))).code).toBe(
      'refused-float',
    );
  });
});

describe('simple values', () => {
  const Point = s.struct({ a: s.optional(s.nullable(s.any())) });

  test.each(['a16161f7', 'a16178f7', 'a1617881a100d863f7', 'a1f700'])('undefined is refused in %s', (hex) => {
    expect(() => read(Point, hex)).not.toThrow();
    const codec = bound(Point, simpleValues({ reject: [23] }));
    for (const action of [codec.decode, (input) => cborToJson(input, { codec })]) {
      expect(thrown(() => action(fromHex(hex)))).toMatchObject({
        name: 'UnacceptableItemError',
        code: 'refused-simple',
      });
    }
  });

  test('typed fields and JSON obey rejections and analogs', () => {
    const codec = bound(
      s.nullable(s.boolean()),
      simpleValues({ base: 'none', allow: [20], analogs: { 99: true } }),
    );
    for (const action of [
      () => codec.decode(fromHex('f6')),
      () => codec.encode(null),
      () => jsonToCbor('null', { codec }),
    ]) {
      expect(thrown(action).code).toBe('refused-simple');
    }
    expect(codec.decode(fromHex('f863'))).toBe(true);
    expect(toHex(codec.encode(true))).toBe('f863');
    expect(toHex(jsonToCbor('[true,"a",1,1.0]', { codec }))).toBe('84f863616101f93c00');
    expect(cborToJson(fromHex('f863'), { codec, strict: true })).toBe('true');
  });
});

const arrangements = (items) => [
  [],
  ...items.flatMap((item) =>
    arrangements(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
  ),
];

describe.each(arrangements(['text', 'float', 'simple']).map((names) => [names]))(
  'the plugins %j',
  (names) => {
    const plugins = {
      text: textTags({ encodeBytesAs: 'base16', hexCase: 'lower' }),
      float: strictFloat({ nan: 'refuse', encodeWidth: 32 }),
      simple: simpleValues({ reject: [23] }),
    };
    const generic = createCodec({ extensions: names.map((name) => plugins[name]) });
    const typed = s.bind(s.struct({ b: s.bytes(), f: s.float32(), n: s.null() }), generic);
    const has = (name) => names.includes(name);
    const value = { b: bytes, f: 1.5, n: null };
    const hex = `a36162${has('text') ? 'd7' : ''}42fbff6166${has('float') ? 'fa3fc00000' : 'f93e00'}616ef6`;
    const json = `{"b":"${has('text') ? 'fbff' : '-_8'}","f":1.5,"n":null}`;

    test('each add their own form, with or without a schema, and in JSON', () => {
      for (const codec of [generic, typed]) {
        expect(toHex(codec.encode(value))).toBe(hex);
        expect(codec.decode(fromHex(hex))).toEqual(value);
        expect(cborToJson(fromHex(hex), { codec })).toBe(json);
      }
      expect(decodeJson(json, { codec: typed })).toEqual(value);
      expect(jsonToCbor(json, { codec: generic })).toEqual(generic.encode(JSON.parse(json)));
    });

    test.each([
      ['float', 'f97e00', 'refused-float'],
      ['simple', 'f7', 'refused-simple'],
    ])('%s alone decides on %s', (name, item, code) => {
      const input = fromHex(`a4${hex.slice(2)} 6178 d681${item}`);
      for (const action of [generic.decode, typed.decode, (all) => cborToJson(all, { codec: generic })]) {
        if (has(name)) expect(thrown(() => action(input))).toMatchObject({ code, path: ['x', 0] });
        else expect(action(input)).toBeDefined();
      }
    });
  },
);

test('the plugins set no hook that untouched data would run', () => {
  const {
    read: readHooks,
    write,
    types,
    simples,
  } = createCodec({
    extensions: [textTags({ encodeBytesAs: 'base64' }), strictFloat(), simpleValues({ reject: [23] })],
  }).config;
  const used = (hooks) => Object.keys(hooks).filter((name) => hooks[name]);
  expect([used(readHooks), used(write).sort(), types.size]).toEqual([
    ['checkRounding'],
    ['bytes', 'checkRounding'],
    0,
  ]);
  expect(simples.filter(Boolean)).toEqual([{ simple: 23 }]);
});
