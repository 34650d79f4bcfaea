import { diagnose, diagnoseChunks } from '@cborkit/diagnostic';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

test.each([
  ['1bffffffffffffffff', '18446744073709551615'],
  ['3bffffffffffffffff', '-18446744073709551616'],
  ['c249010000000000000000', '18446744073709551616'],
  ['c349010000000000000000', '-18446744073709551617'],
  ['c24101', "2(h'01')"],
  ['c24900ffffffffffffffff', "2(h'00ffffffffffffffff')"],
  ['c2c201', '2(2(1))'],
  ['f90000', '0.0'],
  ['f98000', '-0.0'],
  ['fa47c35000', '100000.0'],
  ['fb7e37e43c8800759c', '1.0e+300'],
  ['f90001', '5.960464477539063e-8'],
  ['f90400', '0.00006103515625'],
  ['fa7f800000', 'Infinity'],
  ['fb7ff8000000000000', 'NaN'],
  ['84f4f6f7f8ff', '[false, null, undefined, simple(255)]'],
  ['c11a514b67b0', '1(1363896240)'],
  ['d818456449455446', "24(h'6449455446')"],
  ['62225c', '"\\"\\\\"'],
  ['62c3bc', '"\\u00fc"'],
  ['64f0908591', '"\\ud800\\udd51"'],
  ['a26161016162820203', '{"a": 1, "b": [2, 3]}'],
  ['5f42010243030405ff', "(_ h'0102', h'030405')"],
  ['9fff', '[_ ]'],
  ['bf61610161629f0203ffff', '{_ "a": 1, "b": [_ 2, 3]}'],
  ['1800', '0'],
])('%s prints as %s', (hex, text) => expect(diagnose(fromHex(hex))).toBe(text));

test.each([
  ['1818', '24'],
  ['1800', '0_0'],
  ['3b0000000000000000', '-1_3'],
  ['f93e00', '1.5'],
  ['fa3fc00000', '1.5_2'],
  ['fa7fc00000', 'NaN_2'],
  ['f97e01', "float'7e01'"],
  ['fbfff8000000000000', "float'fff8000000000000'"],
  ['980101', '[_0 1]'],
  ['b90000', '{_1 }'],
  ['d80100', '1_0(0)'],
  ['780161', '"a"_0'],
  ['825fff7fff', `[''_, ""_]`],
  ['7f60ff', '(_ "")'],
  ['62c0ae', `"" + h'c0ae'`],
  ['c25809010000000000000000', "2(h'010000000000000000'_0)"],
])('with indicators, %s prints as %s', (hex, text) => {
  expect(diagnose(fromHex(hex), { indicators: true })).toBe(text);
});

test('indents arrays and maps, and keeps tags and empty ones tight', () => {
  expect(diagnose(fromHex('a26161c19f0180ff6162a0'), { indent: 2 })).toBe(
    '{\n  "a": 1([_\n    1,\n    []\n  ]),\n  "b": {}\n}',
  );
});

test('opens embedded items, and keeps their encoding, which is part of the value', () => {
  const bytes = fromHex('84 d818421800 43a10126 420102 40');
  expect(diagnose(bytes, { embedded: 'tagged' })).toBe("[24(<<0_0>>), h'a10126', h'0102', h'']");
  expect(diagnose(bytes, { embedded: true })).toBe("[24(<<0_0>>), <<{1: -7}>>, h'0102', h'']");
});

test('readable text still escapes controls and what reorders text', () => {
  const bytes = Uint8Array.of(0x6b, ...Buffer.from('ü\x1b\x7f\x9b\u202e\n!'));
  expect(diagnose(bytes, { ascii: false })).toBe('"ü\\u001b\\u007f\\u009b\\u202e\\n!"');
});

test('prints a sequence on request', () => {
  expect(diagnose(fromHex('0102'), { sequence: true })).toBe('1, 2');
  expect(diagnose(fromHex(''), { sequence: true })).toBe('');
});

test.each([
  ['', 'TruncatedError', 'truncated'],
  ['8201', 'TruncatedError', 'truncated'],
  ['0102', 'MalformedError', 'trailing-bytes'],
  ['81ff', 'MalformedError', 'bad-head'],
  ['5f01ff', 'MalformedError', 'bad-chunk'],
])('refuses "%s"', (hex, name, code) => {
  expect(thrown(() => diagnose(fromHex(hex)))).toMatchObject({ name, code });
});

test('refuses wrong arguments', () => {
  expect(thrown(() => diagnose('00')).code).toBe('not-bytes');
  expect(thrown(() => diagnose(fromHex('00'), { pretty: true })).name).toBe('ConfigError');
});

test('depth is limited, across embedded items too, and needs no stack', () => {
  const deep = fromHex(`${'81'.repeat(100000)}00`);
  expect(thrown(() => diagnose(deep)).code).toBe('max-depth');
  expect(diagnose(deep, { maxDepth: 100000 })).toHaveLength(200001);
  const embedded = fromHex('4481428100');
  expect(diagnose(embedded, { embedded: true, maxDepth: 4 })).toBe('<<[<<[0]>>]>>');
  expect(thrown(() => diagnose(embedded, { embedded: true, maxDepth: 3 })).offset).toBe(3);
});

test('a huge bignum stays hex, and long output comes in chunks or meets a limit', () => {
  const bytes = fromHex(`c25a00100000${'ab'.repeat(1 << 20)}`);
  const chunks = [...diagnoseChunks(bytes)];
  expect(chunks.length).toBeGreaterThan(10);
  expect(chunks.join('') === `2(h'${'ab'.repeat(1 << 20)}')`).toBe(true);
  expect(thrown(() => diagnose(bytes, { maxLength: 1000 })).code).toBe('max-length');
});
