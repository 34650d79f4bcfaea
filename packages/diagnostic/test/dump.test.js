import { inspect } from 'node:util';
import { explain, readDump, readInput } from '@cborkit/diagnostic';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { wellFormed } from './arbitraries.js';

const hexOf = (text) => toHex(readDump(text).bytes);

test.each([
  '<Buffer a1 01 26>',
  'Uint8Array(3) [ 161, 1, 38 ]',
  'Uint8Array [\n  161, 1,\n  38,\n]',
  'Buffer(3) [Uint8Array] [ 161, 1, 38 ]',
  "Uint8Array(3) [161, 1, 38, buffer: ArrayBuffer(3), byteLength: 3, Symbol(Symbol.toStringTag): 'Uint8Array']",
  'Int8Array(3) [ -95, 1, 38 ]',
  'ArrayBuffer { [Uint8Contents]: <a1 01 26>, byteLength: 3 }',
  'new Uint8Array([0xa1, 1, 38]);',
  'Uint8Array.of(161, 1, 38)',
  '{"type":"Buffer","data":[161,1,38]}',
  '{"0":161,"1":1,"2":38}',
  '[]byte{0xa1, 0x1, 0x26}',
  'unsigned char a_bin[] = {\n  0xa1, 0x01, 0x26\n};\nunsigned int a_bin_len = 3;',
  '[161, 1, 38]',
  '[0xa1, 1, 38]',
  '[161 1 38]',
  '[-95, 1, 38]',
  '161,1,38',
  '161 1 38',
  "b'\\xa1\\x01&'",
  'b"\\241\\1&"',
  "b'\\xa1'\n b'\\x01&'",
  "bytearray(b'\\xa1\\x01&')",
  '"\\xa1\\x01&"',
  'b\\xa1\\x01&',
  '00000000: a101 26                                  ..&',
  '00000000  a1 01 26                                          |..&|\n00000003',
  '00000000  a1 01 26                                          |..&|',
  '0000000 01a1 0026\n0000003',
  '0000000 a1 01 26\n0000003',
  '000000 a1 01 26                                         >..&<\n000003',
  '0000   a1 01 26                                          ··&',
  '0000 - a1 01 26                                          ..&',
  '\t0x0000:  a101 26',
  explain(fromHex('a10126')),
])('%j, however it is saved', (text) => {
  const windows = Buffer.from(`\ufeff\r\n${text.replaceAll('\n', '\r\n')} \r\n`, 'utf16le');
  expect([hexOf(text), hexOf(windows)]).toEqual(['a10126', 'a10126']);
});

test.each([
  ["b'\\x82\\x01ab'", '82016162'],
  ["b'\\x83\\n\\t '", '830a0920'],
  ["b'dIETF'", '6449455446'],
  ['00000000: 6161                                     aa', '6161'],
  ['00000000: 6361 2062                                ca b', '63612062'],
  [`0000000${' 01'.repeat(16)}\n0000020 02\n0000021`, `${'01'.repeat(16)}02`],
  ['00000000  01 02  |..|\n*\n00000006  03  |.|\n00000007', '01020102010203'],
  [explain(fromHex('83011c0203')), '83011c0203'],
])('%j is %s', (text, hex) => expect(hexOf(text)).toBe(hex));

test.each([
  'a10126',
  'a1 01 26',
  '82 01 02',
  '82 1 02',
  '00000000 a1012600',
  '[0xa1, 0x01, 0x26]',
  '0xa1, 0x01, 0x26',
  '\\xa10126',
  '\\xa1\\x01\\x26',
  "b'a10126'",
  "b'oQEm'",
  '"oQEm"',
  '[1, 256]',
  '[1, 2.5]',
  '[1]\n[2]',
  '[]',
  '{"0": 1, "2": 2}',
  '{1: 2}',
  '10',
  '',
])('%j is no dump', (text) => expect(readDump(text)).toBeUndefined());

test.each([
  [inspect(Buffer.alloc(200)), 'cut-dump'],
  [inspect(new Uint8Array(200)), 'cut-dump'],
  [inspect(new ArrayBuffer(200)), 'cut-dump'],
  [inspect(Array(200).fill(1)), 'cut-dump'],
  ['Uint8Array(200) [1, 2, …]', 'cut-dump'],
  ['Uint8Array(3) [1, 2]', 'cut-dump'],
  ['<Buffer 01 02', 'cut-dump'],
  ['[1, 2', 'cut-dump'],
  ["b'\\x01\\x02", 'cut-dump'],
  ["b'\\x01\\x0", 'cut-dump'],
  ["b'\\x01\\x02'...", 'cut-dump'],
  ['0000000 01 02', 'cut-dump'],
  ['00000000: 0102  ..\n00000004: 03  .', 'cut-dump'],
  ['00000010: 0102  ..', 'cut-dump'],
  ['00000000  01 02  |..|\n*', 'cut-dump'],
  ['0 | 01 # one\n2 | 02 # two', 'cut-dump'],
  ['0 | 01 # one\n1 | ...', 'cut-dump'],
  ['00000000  01 02  |.', 'bad-dump'],
  ['00000000: 0102 0', 'bad-dump'],
  ['00000000: 6162  ac', 'bad-dump'],
  ['0000000 000641 000046\n0000003', 'bad-dump'],
  [`0000000${' 01'.repeat(16)}\n*\n0000100`, 'bad-dump'],
  ['Uint8Array(1) [ 256 ]', 'bad-dump'],
  ['<Buffer 01> <Buffer 02>', 'bad-dump'],
  ["b'\\xa1é'", 'bad-dump'],
  ["b'a0'", 'ambiguous-input'],
  ['00000000  01  |.|\n*\nffffffff', 'max-length'],
])('a damaged dump is an error (case %#)', (text, code) =>
  expect(thrown(() => readDump(text)).code).toBe(code),
);

test('what explain and Node print comes back', () => {
  fc.assert(
    fc.property(wellFormed, (bytes) => {
      const texts = [explain(bytes, { embedded: true }), inspect(bytes, { maxArrayLength: null })];
      return texts.every((text) => hexOf(text) === toHex(bytes));
    }),
    { seed: 16, numRuns: 300 },
  );
});

test.each([
  ['a1012g', /"g" is not a hex digit/],
  ['a1O126', /"O" is not a hex digit \(a zero\?\)/],
  ['a1636b657962686g', /"g" is not a hex digit/],
  ['a1012', /one is missing/],
  ['a10', /one is missing/],
  ['c11', /one is missing/],
  ['[0xa1, 10, 38]', /no 0x/],
  ["b'\\x82\\x01ab'", /two hex digits/],
])('the slip in %s is named', (text, message) => {
  for (const input of [text, Buffer.from(`${text}\n`)]) {
    expect(thrown(() => readInput(input)).message).toMatch(message);
  }
});

test('hex is not ambiguous with base64 that holds invalid text', () => {
  expect(readInput('a1636b6579626869').format).toBe('hex');
});
