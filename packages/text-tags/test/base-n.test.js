import { ConfigError, InvalidError } from '@cborkit/core';
import { bytesToText, textToBytes } from '@cborkit/text-tags';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

const encodings = ['base64url', 'base64', 'base16'];
const byNode = (bytes, encoding) =>
  encoding === 'base16'
    ? Buffer.from(bytes).toString('hex').toUpperCase()
    : Buffer.from(bytes).toString(encoding);

test.each(encodings)('%s agrees with Node both ways', (encoding) => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 200, size: 'max' }), (bytes) => {
      expect(bytesToText(bytes, encoding)).toBe(byNode(bytes, encoding));
      expect(textToBytes(byNode(bytes, encoding), encoding)).toEqual(bytes);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each(['base64url', 'base64'])('%s accepts one spelling of any bytes, and no other', (encoding) => {
  const spelling = fc.string({ unit: fc.constantFrom(...'AQgw9=-_+/ '), maxLength: 8 });
  fc.assert(
    fc.property(spelling, (text) => {
      const bytes = new Uint8Array(Buffer.from(text, encoding));
      if (byNode(bytes, encoding) === text) expect(textToBytes(text, encoding)).toEqual(bytes);
      else expect(() => textToBytes(text, encoding)).toThrow(InvalidError);
    }),
    { seed: 2, numRuns: 3000 },
  );
});

test('hex is written in the case asked for, and read in either', () => {
  expect(bytesToText(fromHex('abcd'), 'base16', 'lower')).toBe('abcd');
  expect(bytesToText(fromHex('abcd'), 'base64', 'lower')).toBe('q80=');
  expect(textToBytes('aBCd', 'base16')).toEqual(fromHex('abcd'));
});

test.each([
  ['AQ+A', 'base64url', 'bad character at 2'],
  ['AQ-A', 'base64', 'bad character at 2'],
  ['AQ\nA', 'base64', 'bad character at 2'],
  ['AQ\u0141A', 'base64', 'bad character at 2'],
  ['A=AA', 'base64', 'bad character at 1'],
  ['0g', 'base16', 'bad character at 1'],
  ['AQ==', 'base64url', 'padding'],
  ['AQ', 'base64', 'padding'],
  ['AQID====', 'base64', 'padding'],
  ['A', 'base64url', 'length'],
  ['012', 'base16', 'length'],
  ['AR==', 'base64', 'non-zero padding bits'],
  ['AQJ', 'base64url', 'non-zero padding bits'],
])('%j is no %s: %s', (text, encoding, fault) => {
  const error = thrown(() => textToBytes(text, encoding));
  expect(error).toMatchObject({ name: 'InvalidError', code: 'bad-encoding' });
  expect(error.message).toContain(fault);
});

test('an unknown encoding is refused', () => {
  expect(() => bytesToText(fromHex('00'), 'hex')).toThrow(ConfigError);
  expect(() => textToBytes('00', 'hex')).toThrow(ConfigError);
});

test('an argument of the wrong type is refused', () => {
  expect(thrown(() => bytesToText('abc', 'base64')).name).toBe('TypeMismatchError');
  expect(thrown(() => textToBytes(12, 'base64')).name).toBe('TypeMismatchError');
});
