import { parseDiagnostic } from '@cborkit/diagnostic';
import { expect, test } from 'vitest';
import { thrown, toHex } from '#test/bytes';

test.each([
  ['[0x10, -0o17, 0b11, +1, -0]', '85102e030100'],
  ['-18446744073709551616', '3bffffffffffffffff'],
  ['0x10000000000000000', 'c249010000000000000000'],
  ['[1., .5, 1e2, 0x1.8p0, 0x18p-4]', '85f93c00f93800f95640f93e00f93e00'],
  ['0x1p-1074', 'fb0000000000000001'],
  ['0x1.fffffffffffffp1023', 'fb7fefffffffffffff'],
  ['0x1.00000000000008p0', 'f93c00'],
  ['0x1.000000000000080000001p0', 'fb3ff0000000000001'],
  ['[1_i, 1_1, -Infinity_2]', '8301190001faff800000'],
  [
    "[h'12 34 /two/ 56 # three\n', b32'CI2FM6A', h32'28Q5CU0=', b64'EjRWeA']",
    '8443123456441234567844123456784412345678',
  ],
  ["[b64'+/8=', b64'-_8']", '8242fbff42fbff'],
  ["'a\\'\"'", '43612722'],
  ['"\\u{1F600}\\ud83d\\ude00\\/\\t"', '6af09f9880f09f98802f09'],
  ['"a\r\nb"', '63610a62'],
  ['"a" h\'20\' "b"', '63612062'],
  ["['a' + h'62' + <<1>>]", '8143616201'],
  ['{"k": "a" "b" "l": 1}', 'a2616b626162616c01'],
  ['[<<>>, <<1, 2>>, <<"a">>_0]', '834042010258026161'],
  ['/ a / [1 /* b/c */ 2, // d\n 3, # e\n]', '83010203'],
  ['\ufeff1( simple( 0x20 ) )', 'c1f820'],
])('%j is %s', (text, hex) => expect(toHex(parseDiagnostic(text))).toBe(hex));

test.each([
  ['', 'truncated', 1, 1],
  ['[1,\r\n 2', 'truncated', 2, 3],
  ['["a', 'truncated', 1, 2],
  ['1 / a', 'truncated', 1, 3],
  ['{\n "😀" 1}', 'bad-syntax', 2, 6],
  ['[1,,2]', 'bad-syntax', 1, 4],
  ['[1-2]', 'bad-syntax', 1, 3],
  ['"a\tb"', 'bad-syntax', 1, 3],
  ['\'a\' + "b"', 'bad-syntax', 1, 7],
  ["h'0g'", 'bad-syntax', 1, 4],
  ['1 2', 'trailing-text', 1, 3],
  ['["a" "b"]', 'ambiguous-strings', 1, 6],
  ["h'012'", 'bad-digits', 1, 2],
  ["b64'AB'", 'bad-digits', 1, 4],
  ["b32'MZ'", 'bad-digits', 1, 4],
  ["float'00'", 'bad-digits', 1, 1],
  ['"\\x41"', 'bad-escape', 1, 2],
  ['"\\u12"', 'bad-escape', 1, 2],
  ['"\\u{110000}"', 'bad-escape', 1, 2],
  ['"\\ud800"', 'lone-surrogate', 1, 2],
  ['"a\ud800"', 'lone-surrogate', 1, 3],
  ['256_0', 'bad-indicator', 1, 4],
  ['1.1_2', 'bad-indicator', 1, 4],
  ['1_000', 'bad-indicator', 1, 2],
  ['"a"_', 'bad-indicator', 1, 4],
  ['(_ "a", h\'00\')', 'bad-chunk', 1, 9],
  ['(_ )', 'bad-chunk', 1, 1],
  ['1e999', 'out-of-range', 1, 1],
  ['1e-999', 'out-of-range', 1, 1],
  ['0x1p99999999999999999999', 'out-of-range', 1, 1],
  ['simple(24)', 'out-of-range', 1, 8],
  ['-1(0)', 'out-of-range', 1, 1],
  ['18446744073709551616(0)', 'out-of-range', 1, 1],
  ['[True]', 'unknown-word', 1, 2],
  ["constructor''", 'unknown-word', 1, 1],
])('%j fails with %s at %i:%i', (text, code, line, column) => {
  const error = thrown(() => parseDiagnostic(text));
  expect(error).toMatchObject({ code, line, column });
  expect(error.message).toContain(`line ${line}, column ${column}`);
});

test('messages hold no control characters from the text', () => {
  expect(thrown(() => parseDiagnostic('\x1b')).message).toContain('"\\u001b"');
});

test('reads files in UTF-8 and UTF-16', () => {
  const little = Buffer.from('\ufeff"ü"\r\n', 'utf16le');
  for (const file of [Buffer.from('\ufeff"ü"'), little, Buffer.from(little).swap16(), little.subarray(2)]) {
    expect(toHex(parseDiagnostic(file))).toBe('62c3bc');
  }
  expect(thrown(() => parseDiagnostic(Buffer.from('"ü"', 'latin1'))).code).toBe('not-text');
});

test.each(['[', '{', '1(', '<<', '(_ <<'])('a million levels of %s meet a limit', (opener) => {
  for (const maxDepth of [undefined, Infinity]) {
    const error = thrown(() => parseDiagnostic(opener.repeat(1e6), { maxDepth }));
    expect(error).toMatchObject({ name: 'LimitError', code: 'max-depth' });
  }
});

test('the deepest nesting allowed fits the stack', () => {
  expect(parseDiagnostic('<<'.repeat(1024) + '>>'.repeat(1024)).length).toBeGreaterThan(2048);
});

test('a huge number meets a limit, and a huge string does not', () => {
  expect(thrown(() => parseDiagnostic('9'.repeat(1e6))).code).toBe('number-too-long');
  expect(parseDiagnostic(`"${'水'.repeat(1e7)}"`)).toHaveLength(3e7 + 5);
});
