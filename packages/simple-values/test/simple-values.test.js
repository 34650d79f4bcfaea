import { ConfigError, createCodec, Simple } from '@cborkit/core';
import { simpleValues } from '@cborkit/simple-values';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecWith = (options, more) => createCodec({ extensions: [simpleValues(options)], ...more });
const refusal = { name: 'UnacceptableItemError', code: 'refused-simple' };

test('the defaults are those of the core', () => {
  expect(codecWith().decode(fromHex('85f4f5f6f7f0'))).toEqual([false, true, null, undefined, new Simple(16)]);
});

test('an empty allowlist accepts only what is added, and floats', () => {
  const codec = codecWith({ base: 'none', allow: [21, 99], analogs: { 100: 'x' } });
  for (let simple = 0; simple < 256; simple = simple === 23 ? 32 : simple + 1) {
    const bytes = simple < 24 ? Uint8Array.of(0xe0 + simple) : Uint8Array.of(0xf8, simple);
    if ([21, 99, 100].includes(simple)) expect(codec.encode(codec.decode(bytes))).toEqual(bytes);
    else {
      expect(thrown(() => codec.decode(bytes))).toMatchObject(refusal);
      expect(thrown(() => codec.encode(new Simple(simple)))).toMatchObject(refusal);
    }
  }
  expect(codec.decode(fromHex('f93e00'))).toBe(1.5);
  expect(thrown(() => codec.encode([null]))).toMatchObject(refusal);
});

test.each(['f7', '81f7', '9ff7ff', 'a1f701', 'a16161f7', 'a181f701', 'd863f7', 'a2616101 6161f7'])(
  'a rejected value is refused in %s',
  (hex) => {
    const codec = codecWith({ reject: [23] }, { duplicateKeys: 'first' });
    expect(thrown(() => codec.decode(fromHex(hex)))).toMatchObject(refusal);
  },
);

test('a rejected value is not written', () => {
  expect(thrown(() => codecWith({ reject: [23] }).encode({ a: undefined }))).toMatchObject({
    ...refusal,
    path: ['a'],
  });
});

test.each([['n/a'], [-1], [NaN], [7n], [Symbol('missing')]])('the analog %s maps both ways', (analog) => {
  const codec = codecWith({ analogs: { 16: analog } });
  expect(codec.decode(fromHex('81f0'))).toEqual([analog]);
  expect(toHex(codec.encode([analog, 'a', 1]))).toBe('83f0616101');
});

test('null keeps its encoding while that still means null', () => {
  const codec = codecWith({ analogs: { 23: null } });
  expect(codec.decode(fromHex('f7'))).toBe(null);
  expect(toHex(codec.encode(null))).toBe('f6');
  expect(toHex(codecWith({ reject: [22], analogs: { 99: null } }).encode(null))).toBe('f863');
  expect(toHex(codecWith({ analogs: { 20: true, 21: false } }).encode([true, false]))).toBe('82f4f5');
});

test('a handler makes a fresh value each time, and writes it back', () => {
  class Gap {}
  const codec = codecWith({
    handlers: { 40: { decode: () => new Gap(), test: (value) => value instanceof Gap } },
  });
  const gaps = codec.decode(fromHex('82f828f828'));
  expect(gaps[0]).toBeInstanceOf(Gap);
  expect(gaps[0]).not.toBe(gaps[1]);
  expect(toHex(codec.encode(gaps))).toBe('82f828f828');
});

test('what a handler throws is kept as the cause', () => {
  const cause = new Error('no');
  const decode = () => {
    throw cause;
  };
  expect(thrown(() => codecWith({ handlers: { 0: { decode } } }).decode(fromHex('e0'))).cause).toBe(cause);
});

test('the policy cannot change once made', () => {
  const options = { reject: [23], analogs: { 16: 'a' }, handlers: { 17: { decode: () => 1 } } };
  const policy = simpleValues(options);
  options.reject[0] = 22;
  options.analogs[16] = 'b';
  options.handlers[17].decode = () => 2;
  expect(() => policy.simples.pop()).toThrow(TypeError);
  expect(createCodec({ extensions: policy }).decode(fromHex('83f6f0f1'))).toEqual([null, 'a', 1]);
});

test('two policies may reject the same value, but not disagree on it', () => {
  const strict = codecWith({ base: 'none', allow: [20, 21, 22] });
  const stricter = strict.extend({ extensions: simpleValues({ reject: [22, 23] }) });
  expect(thrown(() => stricter.decode(fromHex('f6')))).toMatchObject(refusal);
  expect(() =>
    createCodec({ extensions: [simpleValues({ reject: [23] }), simpleValues({ analogs: { 23: null } })] }),
  ).toThrow(ConfigError);
  expect(strict.extend({ extensions: simpleValues({ analogs: { 23: null } }) }).decode(fromHex('f7'))).toBe(
    null,
  );
});

test.each([
  ...[24, 31, -1, 256, 1.5, '20', 2 ** 32].flatMap((simple) => [{ allow: [simple] }, { reject: [simple] }]),
  ...[24, 256, -1, 'x', ''].map((simple) => ({ analogs: { [simple]: null } })),
  ...[{}, [], () => {}, Object.freeze({})].map((analog) => ({ analogs: { 16: analog } })),
  { analogs: new Map([[16, null]]) },
  { handlers: { 25: { decode() {} } } },
  { handlers: { 16: {} } },
  { handlers: { 16: null } },
  { allow: [23], reject: [23] },
  { analogs: { 23: null }, reject: [23] },
  { analogs: { 16: null }, handlers: { 16: { decode() {} } } },
  { base: 'all' },
])('refuses the options %j', (options) => {
  expect(() => simpleValues(options)).toThrow(ConfigError);
});
