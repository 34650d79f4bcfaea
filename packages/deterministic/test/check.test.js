import { createCodec, decode } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';
import { describeData } from '#test/data';

const codecWith = (options, more) => createCodec({ extensions: deterministic(options), ...more });

const faults = [
  ['shortest-heads', 'long-head', ['1817', '1900ff', '1a0000ffff', '1b00000000ffffffff', '3800', '5800']],
  ['shortest-heads', 'long-head', ['780161', '9800', 'b800', 'd80900', 'a178016100']],
  ['definite-lengths', 'indefinite-length', ['5fff', '7fff', '9fff', 'bfff', 'a17f6161ff00']],
  ['shortest-floats', 'long-float', ['fa3fc00000', 'fb3ff8000000000000', 'fb40f86a0000000000', 'fa7f800000']],
  ['shortest-floats', 'nan-form', ['f97e01', 'f9fe00', 'fa7fc00000', 'fb7ff8000000000000']],
  ['shortest-bignums', 'long-bignum', ['c240', 'c24101', 'c348ffffffffffffffff', 'c24a00010000000000000000']],
  ['key-order', 'key-order', ['a2616200616100', 'a202000100', 'a26161000100', 'a3010003000200']],
];
const rules = [...new Set(faults.map(([rule]) => rule))];

test.each(faults)('%s alone refuses with %s, and no other rule does', (rule, code, inputs) => {
  const others = codecWith({ check: rules.filter((other) => other !== rule) });
  for (const hex of inputs.flatMap((input) => [input, `82${input}${input}`, `a16161${input}`])) {
    const bytes = fromHex(hex);
    for (const codec of [
      codecWith(),
      codecWith({ keyOrder: 'length-first' }),
      codecWith({ check: [rule] }),
    ]) {
      expect(
        thrown(() => codec.decode(bytes)),
        hex,
      ).toMatchObject({ name: 'UnacceptableItemError', code });
    }
    expect(others.decode(bytes)).toEqual(decode(bytes));
    expect(codecWith({ check: false }).decode(bytes)).toEqual(decode(bytes));
  }
});

test.each(['17', '1818', '190100', '1a00010000', '1b0000000100000000', 'f820', 'f97e00', 'fa47c35080'])(
  '%s is in its shortest form',
  (hex) => expect(codecWith().decode(fromHex(hex))).toEqual(decode(fromHex(hex))),
);

test('each order refuses the other', () => {
  expect(thrown(() => codecWith().decode(fromHex('a22000181800')))).toMatchObject({ offset: 3 });
  const lengthFirst = codecWith({ keyOrder: 'length-first' });
  expect(thrown(() => lengthFirst.decode(fromHex('a21818002000')))).toMatchObject({ offset: 4 });
});

test('keys that passed in one order are still refused in another', () => {
  const codec = codecWith();
  for (let round = 0; round < 20; round++) codec.decode(fromHex('a3616100616200616300'));
  expect(thrown(() => codec.decode(fromHex('a3616100616300616200'))).code).toBe('key-order');
  expect(thrown(() => codec.decode(fromHex('a2616100616100'))).code).toBe('duplicate-key');
});

test('keyOrder any neither sorts nor checks the order', () => {
  const codec = codecWith({ keyOrder: 'any' });
  expect(toHex(codec.encode(codec.decode(fromHex('a2616200616100'))))).toBe('a2616200616100');
  expect(thrown(() => codec.decode(fromHex('1800'))).code).toBe('long-head');
});

test.each([
  [{ keyOrder: 'alphabetical' }],
  [{ check: ['sorted'] }],
  [{ sort: true }],
  [null],
  [{ keyOrder: 'any', check: ['key-order'] }],
  [{}, { duplicateKeys: 'last' }],
])('%j %j is a ConfigError', (options, more = {}) => {
  expect(thrown(() => codecWith(options, more)).name).toBe('ConfigError');
});

describeData('dasl', 'the rfc8949 cases of the DASL suite', (data) => {
  const codec = codecWith({}, { floats: 'boxed' });
  const cases = data.list('.json').flatMap((file) => JSON.parse(data.text(file)));
  test.each(cases.filter(({ tags }) => tags.includes('rfc8949')))('$type: $name', ({ type, data: hex }) => {
    if (type === 'roundtrip') expect(toHex(codec.encode(codec.decode(fromHex(hex))))).toBe(hex);
    else expect(thrown(() => codec.decode(fromHex(hex))).name).toBe('UnacceptableItemError');
  });
});
