import { decode, decodeFirst, encode } from 'cborkit';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

test.each([decode, decodeFirst, encode])('options given to a call are an error (%#)', (call) => {
  expect(thrown(() => call(fromHex('81818101'), { maxDepth: 1 })).name).toBe('ConfigError');
});

test('the functions can be given to map', () => {
  expect([1, 'a'].map(encode).map(decode)).toEqual([1, 'a']);
});
