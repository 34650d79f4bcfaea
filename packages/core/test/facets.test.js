import { ConfigError, createCodec, defineFacet, encode, writeSelf } from '@cborkit/core';
import { expect, test, vi } from 'vitest';
import { thrown } from '#test/bytes';

const giving = (facet, ...inputs) =>
  inputs.map((input) => ({ name: `${input}`, provides: [facet.of(input)] }));
const joined = (key) => defineFacet({ name: 'joined', key, combine: (all) => all.join() });

test('inputs are combined in the order of their extensions, once for each codec', () => {
  const combine = vi.fn((all) => all.join());
  const facet = defineFacet({ name: 'names', combine });
  const codec = createCodec({ extensions: [giving(facet, 'a', 'b'), [giving(facet, 'c')]] });
  expect(combine).toHaveBeenCalledExactlyOnceWith(['a', 'b', 'c'], codec.config);
  const extended = codec.extend({ extensions: giving(facet, 'd') });
  expect([codec, extended, codec].map(({ config }) => config.facet(facet))).toEqual([
    'a,b,c',
    'a,b,c,d',
    'a,b,c',
  ]);
  expect(combine).toHaveBeenCalledTimes(2);
});

test('a facet with no input is combined when it is first asked for', () => {
  const combine = vi.fn(() => undefined);
  const facet = defineFacet({ name: 'none', combine });
  const { config } = createCodec();
  config.facet(facet);
  config.facet(facet);
  expect(combine).toHaveBeenCalledExactlyOnceWith([], config);
});

test('facets are told apart by their keys, not their names', () => {
  const shared = Symbol.for('test.joined');
  const { config } = createCodec({ extensions: [giving(joined(), 'a'), giving(joined(shared), 'b')] });
  expect([config.facet(joined()), config.facet(joined(shared))]).toEqual(['', 'b']);
});

test('combine sees the options and other facets, and can refuse the codec', () => {
  const names = joined();
  const limited = defineFacet({
    name: 'limited',
    combine(_, config) {
      if (config.facet(names).length > config.maxDepth)
        throw new ConfigError('too long', { code: 'conflict' });
    },
  });
  const codec = createCodec({ extensions: [giving(limited, 0), giving(names, 'abc')], maxDepth: 3 });
  expect(thrown(() => codec.extend({ maxDepth: 2 }))).toMatchObject({
    code: 'conflict',
    message: 'too long',
  });
});

test('an extension that is given twice provides once', () => {
  const facet = joined();
  const plugin = (text) => ({ name: 'plugin', settings: { text }, provides: [facet.of(text)] });
  expect(createCodec({ extensions: ['a', 'b', 'a'].map(plugin) }).config.facet(facet)).toBe('a,b');
});

test.each([
  ['invalid-option', () => defineFacet({ name: 'a' })],
  ['unknown-option', () => defineFacet({ name: 'a', combine() {}, static: true })],
  ['invalid-extension', () => createCodec({ extensions: [{ name: 'a', provides: [joined()] }] })],
])('a mistake is a ConfigError: %s', (code, make) => {
  expect(thrown(make)).toMatchObject({ name: 'ConfigError', code });
});

test('the plain encode has facets too, with no inputs', () => {
  const count = defineFacet({ name: 'count', combine: (all) => all.length + 7 });
  class Asking {
    [writeSelf](writer) {
      writer.value(writer.config.facet(count));
    }
  }
  expect([...encode(new Asking())]).toEqual([7]);
});
