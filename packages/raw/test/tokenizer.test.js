import { Tokenizer } from '@cborkit/raw';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const tokensOf = (hex) => new Tokenizer(fromHex(hex));

test('tokens give their place, form and parent', () => {
  const tokens = tokensOf('a1 7f 6161 ff c1 1801 f6');
  const rows = [];
  for (let type = tokens.peek(); type; type = tokens.peek()) {
    expect(tokens.next()).toBe(type);
    const { start, headEnd, end, info, argument, depth, index, parent } = tokens;
    rows.push([type, start, headEnd, end, info, argument, depth, index, parent]);
  }
  expect(rows).toEqual([
    ['map', 0, 1, 1, 1, 1, 0, 0, -1],
    ['text', 1, 2, 2, 31, -1, 1, 0, 5],
    ['text', 2, 3, 4, 1, 1, 2, 0, 3],
    ['end', 4, 5, 5, 31, -1, 1, 1, 5],
    ['tag', 5, 6, 6, 1, 1, 1, 1, 5],
    ['uint', 6, 8, 8, 24, 1, 2, 0, 6],
    ['end', 8, 8, 8, 0, 0, 1, 1, 5],
    ['end', 8, 8, 8, 0, 0, 0, 2, -1],
    ['null', 8, 9, 9, 22, 22, 0, 1, -1],
  ]);
  expect(tokens.next()).toBeUndefined();
});

test('values are read on request', () => {
  const tokens = tokensOf('01 3bffffffffffffffff f93e00 6161 4101 f4 f5 f6 f7 f0 d820');
  const values = Array.from({ length: 11 }, () => tokens.next() && tokens.value());
  expect(values).toEqual([1, -(2n ** 64n), 1.5, 'a', fromHex('01'), false, true, null, undefined, 16, 32]);
});

test('invalid text is a token, whose value throws', () => {
  const tokens = tokensOf('82 61ff 01');
  tokens.next();
  expect(thrown(() => tokens.value()).code).toBe('no-value');
  tokens.next();
  expect(thrown(() => tokens.value())).toMatchObject({ code: 'invalid-utf8', offset: 1 });
  expect(tokens.next()).toBe('uint');
});

test('skip passes a whole item, and stops at an end', () => {
  const tokens = tokensOf('82 9f1801ff 02');
  tokens.next();
  expect(toHex(tokens.skip())).toBe('9f1801ff');
  expect([tokens.next(), tokens.index, tokens.skip(), tokens.next()]).toEqual(['uint', 1, undefined, 'end']);
  const chunks = tokensOf('5f 00 ff');
  chunks.next();
  expect(thrown(() => chunks.skip()).code).toBe('bad-chunk');
});

test('a cut-off string shows its head, and the fault stays', () => {
  const tokens = tokensOf('81 780561');
  tokens.next();
  for (let again = 0; again < 2; again++) {
    expect(thrown(() => tokens.next())).toMatchObject({ name: 'TruncatedError', offset: 1 });
    expect(tokens).toMatchObject({ type: 'text', start: 1, headEnd: 3, argument: 5, offset: 1 });
  }
});

test('depth is limited', () => {
  const tokens = tokensOf('81'.repeat(2000));
  const error = thrown(() => {
    while (tokens.next());
  });
  expect(error).toMatchObject({ code: 'max-depth', offset: 1024 });
});
