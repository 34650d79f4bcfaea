import { explain, looksLikeText, readInput } from '@cborkit/diagnostic';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { describeData } from '#test/data';
import { wellFormed } from './arbitraries.js';

const read = (input, options) => {
  const { format, bytes } = readInput(input, options);
  return `${format} ${toHex(bytes)}`;
};

const saved = (text) => {
  const little = Buffer.from(`\ufeff${text}\r\n`, 'utf16le');
  const big = Buffer.from(little).swap16();
  return [
    text,
    Buffer.from(text),
    Buffer.from(`\ufeff${text}\n`),
    little,
    big,
    little.subarray(2),
    big.subarray(2),
  ];
};

test.each([
  'a10142fbff',
  'A1 01 42 FB FF',
  ' a101\r\n42f\r\nbff\t',
  'a1\u00a001\u00a042fbff',
  '0xa10142fbff',
  '0XA1 0X01 0X42 0XFB 0XFF',
  '[0xa1, 0x1, 0x42, 0xfb, 0xff,]',
  '\\xa1\\x01\\x42\\xfb\\xff',
  'a1:01:42:fb:ff',
  'A1-01-42-FB-FF',
  "h'a10142fbff'",
  '"a10142fbff"',
  'A1 # map(1)\n  01 # one\n  42 FBFF # "ûÿ"',
])('hex as %j, however it is saved', (text) => {
  // Beyond ASCII, UTF-16 needs its byte order mark.
  const forms = saved(text).slice(0, /[^\t-~]/.test(text) ? 5 : 7);
  for (const input of forms) expect(read(input)).toBe('hex a10142fbff');
});

test.each([
  'oQFC+/8=',
  'oQFC+/8',
  'oQFC-_8',
  'oQFC-_8=',
  'oQFC\r\n+/8=',
  ' oQ FC -_8 ',
  '"oQFC-_8"',
  "b64'oQFC-_8'",
])('base64 as %j, however it is saved', (text) => {
  for (const input of saved(text)) expect(read(input)).toBe('base64 a10142fbff');
});

test.each(['a10142fbff', '8201', '', '00', '0a', '20', '30', '6449455446', '63666f6f', '62c3bc', '010203'])(
  'binary "%s" stays binary',
  (hex) => expect(read(fromHex(hex))).toBe(`binary ${hex}`),
);

test('broken CBOR and sequences are read when the format is plain', () => {
  expect(read(Buffer.from('8201\n'))).toBe('hex 8201');
  expect(read(Buffer.from('01 02 03\n'))).toBe('hex 010203');
  expect(read('ggE=')).toBe('base64 8201');
});

test.each([
  [Buffer.from('a0'), ['hex', 'binary']],
  ['AA', ['hex', 'base64']],
  [Buffer.from('ca b!'), ['binary']],
])('%s is ambiguous', (input, formats) => {
  expect(thrown(() => readInput(input))).toMatchObject({ code: 'ambiguous-input', formats });
  for (const format of formats) expect(readInput(input, { format }).format).toBe(format);
});

test.each([
  ['a1 01 4', 1, 7],
  ['a1 1 4 ff', 1, 4],
  ['a101020', 1, 1],
  ['a1 01\n42 fg ff', 2, 5],
  ['a26161016162820o03', 1, 16],
])('the slip in %j is reported as one in hex', (text, line, column) => {
  expect(thrown(() => readInput(text))).toMatchObject({ code: 'bad-hex', line, column });
});

test.each([
  '[10, 20]',
  '10, 20',
  '{"a": 1}',
  'oQFC+_8',
  'oQFC-_8==',
  '00000000: a101  ..',
  explain(fromHex('a0')),
])('%j is not taken for anything', (text) =>
  expect(thrown(() => readInput(text)).name).toBe('MalformedError'),
);

test('a named format is not second-guessed', () => {
  expect(read('a101', { format: 'base64' })).toBe('base64 6b5d35');
  expect(thrown(() => readInput('oQE', { format: 'hex' })).code).toBe('bad-hex');
  expect(thrown(() => readInput('oQ!', { format: 'base64' }))).toMatchObject({
    code: 'bad-base64',
    column: 3,
  });
  expect(thrown(() => readInput('a0', { format: 'binary' })).name).toBe('ConfigError');
});

test('the start of a file is enough to tell binary from text', () => {
  expect(looksLikeText(Buffer.from(`#${'ü'.repeat(3000)}`).subarray(0, 4096))).toBe(true);
  expect(looksLikeText(fromHex('a10102'))).toBe(false);
});

test('an item in any format is read right or called ambiguous, and seldom that', () => {
  let ambiguous = 0;
  fc.assert(
    fc.property(wellFormed, fc.constantFrom('binary', 'hex', 'base64', 'base64url'), (bytes, form) => {
      const file = form === 'binary' ? bytes : Buffer.from(Buffer.from(bytes).toString(form));
      try {
        return toHex(readInput(file).bytes) === toHex(bytes);
      } catch (error) {
        ambiguous++;
        return error.formats.includes(form.replace('url', ''));
      }
    }),
    { seed: 5, numRuns: 4000 },
  );
  expect(ambiguous).toBeLessThan(80);
});

describeData('webauthn', 'attestation objects', (data) => {
  test('each is found to be base64', () => {
    const lines = data.list('.txt').flatMap((file) => data.text(file).trim().split('\n'));
    expect(lines.length).toBeGreaterThan(0);
    for (const line of lines) expect(read(line)).toBe(`base64 ${toHex(Buffer.from(line, 'base64url'))}`);
  });
});
