import { ConfigError, createCodec, decode, encode, Tagged } from '@cborkit/core';
import { cborToJson, jsonToCbor } from '@cborkit/json';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';
import { describeData } from '#test/data';
import { rfcVectors } from '#test/rfc-vectors';

const convert = (hex, options) => cborToJson(fromHex(hex), options);

test.each([
  ['1bffffffffffffffff', '18446744073709551615'],
  ['3bffffffffffffffff', '-18446744073709551616'],
  ['c249010000000000000000', '18446744073709551616'],
  ['c349010000000000000000', '-18446744073709551617'],
  ['83 c240 c340 c25f41004101ff', '[0,-1,1]'],
  ['83 f93c00 f98000 fb7e37e43c8800759c', '[1.0,-0.0,1e+300]'],
  ['84 42fbff d542fbff d642fbff d742fbff', '["-_8","-_8","+/8=","FBFF"]'],
  ['82 d7 83 41ab d541ab a161615f41ab41cdff 41ab', '[["AB","qw",{"a":"ABCD"}],"qw"]'],
  ['d7 c24101', '1'],
  ['66 225c0a017f2f', '"\\"\\\\\\n\\u0001\x7f/"'],
  ['63 efbbbf', '"\ufeff"'],
  ['bf 7f61616162ff 9f01ff ff', '{"ab":[1]}'],
  ['a3 616201 613202 613103', '{"b":1,"2":2,"1":3}'],
])('%s is %s, in strict mode too', (hex, json) => {
  expect(convert(hex)).toBe(json);
  expect(convert(hex, { strict: true })).toBe(json);
});

test.each([
  ['f97e00', 'null'],
  ['f9fc00', 'null'],
  ['f7', 'null'],
  ['f863', 'null'],
  ['c101', '1'],
  ['c482 1b7fffffffffffffff 01', '[9223372036854775807,1]'],
  ['a1 20 01', '{"-1":1}'],
  ['a1 41ab 01', '{"qw":1}'],
  ['a1 f6 01', '{"null":1}'],
  ['a1 c06161 01', '{"a":1}'],
  ['a1 82016161 01', '{"[1,\\"a\\"]":1}'],
])('%s becomes %s, and strict mode refuses it with its path', (hex, json) => {
  expect(convert(hex)).toBe(json);
  expect(thrown(() => convert(`a1 6178 82 00 ${hex}`, { strict: true }))).toMatchObject({
    name: 'UnacceptableItemError',
    code: 'not-json',
    offset: expect.any(Number),
    path: ['x', 1],
  });
});

test('bignums can take the form of section 6.1', () => {
  expect(convert('82 c242fbff d7c342fbff', { bignums: 'base64url' })).toBe('["-_8","~-_8"]');
  expect(thrown(() => convert('c201'))).toMatchObject({ name: 'InvalidError', code: 'tag-content' });
});

test('maxDigits bounds both directions alike', () => {
  const digits = '9'.repeat(100_000);
  expect(cborToJson(jsonToCbor(`-${digits}`))).toBe(`-${digits}`);
  const longer = jsonToCbor(`1${digits}`, { maxDigits: Infinity });
  expect(thrown(() => cborToJson(longer)).code).toBe('max-digits');
  expect(thrown(() => cborToJson(encode(new Tagged(2, new Uint8Array(1e7).fill(1))))).code).toBe(
    'max-digits',
  );
  expect(cborToJson(encode(new Tagged(2, new Uint8Array(1e6))))).toBe('0');
});

test('keys that collide as text are refused, unless a policy chooses', () => {
  const hex = '81 a2 01 00 6131 01';
  expect(thrown(() => convert(hex))).toMatchObject({ code: 'key-collision', offset: 4, path: [0, '1'] });
  expect(convert(hex, { duplicateKeys: 'first' })).toBe('[{"1":0}]');
  expect(convert(hex, { duplicateKeys: 'last' })).toBe('[{"1":1}]');
  expect(thrown(() => convert('a2 6161 00 d56161 01')).code).toBe('key-collision');
  expect(thrown(() => convert('a2 01 00 1801 01'))).toMatchObject({ code: 'duplicate-key', path: [1] });
});

test('keys within keys cannot blow up the output', () => {
  expect(thrown(() => convert(`${'a1'.repeat(60)}6122${'00'.repeat(60)}`)).code).toBe('nested-key');
});

test('indentation cannot blow up the output', () => {
  const hex = `${'81'.repeat(1000)}9f${'00'.repeat(150_000)}ff`;
  expect(thrown(() => convert(hex, { indent: 2 })).code).toBe('json-too-long');
  expect(convert(hex)).toHaveLength(302_001);
});

test.each(['81', 'd863', 'a16161'])('a million levels of %s are a LimitError', (level) => {
  for (const codec of [undefined, createCodec({ maxDepth: Infinity })]) {
    expect(thrown(() => convert(`${level.repeat(1e6)}00`, { codec })).name).toBe('LimitError');
  }
});

test.each([0, 1, 4, '\t'])('agrees with JSON.stringify at indent %j', (indent) => {
  const safe = (_, item) => (typeof item === 'number' && Math.abs(item) >= 2 ** 53 ? 0 : item);
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), (any) => {
      const value = JSON.parse(JSON.stringify(any, safe));
      expect(cborToJson(encode(value), { indent })).toBe(JSON.stringify(value, null, indent));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each([{ pretty: true }, { indent: 11 }, { codec: {} }, { maxDigits: -1 }, null])(
  'refuses the options %j',
  (options) => {
    expect(() => convert('00', options)).toThrow(ConfigError);
  },
);

describeData('rfc8949', 'RFC 8949 vectors', (data) => {
  test('each gives JSON, or the error that decoding gives', () => {
    const codec = createCodec({ duplicateKeys: 'last' });
    for (const { encoded, title } of rfcVectors(data)) {
      let expected;
      try {
        codec.decode(encoded);
      } catch ({ name, code, offset }) {
        expected = { name, code, offset };
      }
      let actual;
      try {
        JSON.parse(cborToJson(encoded, { codec }));
      } catch ({ name, code, offset }) {
        actual = { name, code, offset };
      }
      // The bare core knows no tag, and the bridge has one limit of its own.
      if (!['tag-content', 'nested-key'].includes(actual?.code)) expect(actual, title).toEqual(expected);
    }
  });
});

describeData('cardano', 'Cardano blocks', (data) => {
  test('each gives JSON with as many top-level elements', () => {
    const names = data.list('.block');
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) {
      const bytes = fromHex(data.text(name));
      expect(JSON.parse(cborToJson(bytes)), name).toHaveLength(decode(bytes).length);
    }
  });
});
