import { InvalidError } from '@cborkit/core';
import { Rational, rationals, standardTags } from '@cborkit/tags';
import { extensionChecks } from '@cborkit/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { thrown } from '#test/bytes';

for (const { name, run } of extensionChecks({
  extension: rationals,
  examples: [
    { value: new Rational(1, 3), hex: 'd81e 82 01 03' },
    { value: new Rational(-2, 4), hex: 'd81e 82 21 04' },
    { value: new Rational(1, 2n ** 64n), hex: 'd81e 82 01 c249010000000000000000' },
  ],
  refuses: ['820100', '820120', '8201c240', '8101', '83010101', '82f93c0001', '82c10101'].map((content) => ({
    hex: `d81e${content}`,
    error: InvalidError,
    code: 'tag-content',
  })),
  beside: [standardTags()],
}))
  test(name, run);

test('toNumber rounds as division does, however long the parts are', () => {
  fc.assert(
    fc.property(fc.maxSafeInteger(), fc.integer({ min: 1 }), (over, under) => {
      const scale = 7n ** 500n;
      expect(new Rational(BigInt(over) * scale, BigInt(under) * scale).toNumber()).toBe(over / under);
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(new Rational(1, 2n ** 1074n).toNumber()).toBe(5e-324);
  expect(JSON.stringify(new Rational(-2, 4))).toBe('"-2/4"');
});

test.each([
  [1, 0],
  [1, -1],
  [0.5, 1],
  ['1', 1],
])('%j over %j is refused', (over, under) => {
  expect(thrown(() => new Rational(over, under)).code).toBe('invalid-value');
});
