import { createCodec, createDecoder, createEncoder, defineTag } from '@cborkit/core';
import { preset } from '@cborkit/core/kit';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

const using = (...extensions) => createCodec({ extensions });
const extended = (codec, ...extensions) => codec.extend({ extensions });
const constant = (value, tag = 9, name = 'constant') => ({
  name,
  settings: { value, tag },
  tags: [{ tag, read: (reader) => reader.value() + value }],
});
const results = (codec) => codec.decode(fromHex('82 c900 ca00')).map((each) => (each.tag ? undefined : each));

describe('replacing', () => {
  test('equal settings count once, and other settings in one call are a conflict', () => {
    expect(results(using(constant(1), [constant(1)]))).toEqual([1, undefined]);
    expect(thrown(() => using(constant(1), constant(2))).code).toBe('conflict');
  });

  test('extend replaces a namesake that conflicts, again and again, and leaves the base as it was', () => {
    const first = using(constant(1), constant(5, 10, 'other'));
    const second = extended(first, constant(2));
    const third = extended(second, constant(1));
    expect([first, second, third].map(results)).toEqual([
      [1, 5],
      [2, 5],
      [1, 5],
    ]);
  });

  test('extend does not replace an extension of another name', () => {
    expect(thrown(() => extended(using(constant(1)), constant(2, 9, 'other'))).message).toMatch(
      /constant and other/,
    );
  });

  test('namesakes that do not conflict both apply, unless the later one replaces', () => {
    const base = using(constant(1));
    expect(results(extended(base, constant(2, 10)))).toEqual([1, 2]);
    expect(results(extended(base, { ...constant(2, 10), replaces: true }))).toEqual([undefined, 2]);
  });

  test('a part of a preset or of a nested array is never replaced', () => {
    const protocol = using(preset('protocol', constant(1)));
    expect(thrown(() => extended(protocol, constant(2))).message).toMatch(
      /^protocol \(its constant\) and constant/,
    );
    expect(thrown(() => extended(using([constant(1)]), constant(2))).code).toBe('conflict');
    expect(results(extended(protocol, { ...constant(2, 10), replaces: true }))).toEqual([1, 2]);
  });

  test('an option that an extension fixes cannot be changed', () => {
    const codec = using({ name: 'strict', options: { unknownTags: 'refuse' } });
    expect(thrown(() => codec.extend({ unknownTags: 'keep' })).code).toBe('conflict');
  });

  test('defaults are replaced one by one, or all together', () => {
    const defaults = (...parts) => preset('defaults', parts, true);
    const codec = using(defaults(constant(1), constant(5, 10, 'other')));
    expect(results(extended(codec, constant(2)))).toEqual([2, 5]);
    expect(results(extended(codec, defaults(constant(2))))).toEqual([2, undefined]);
  });

  test("a default that yields makes way for a preset's part, in either order", () => {
    const parts = [{ ...constant(1), yields: true }, preset('protocol', constant(2))];
    expect([using(...parts), using(parts[1], parts[0])].map((codec) => results(codec)[0])).toEqual([2, 2]);
  });
});

describe.each([createCodec, createDecoder, createEncoder].map((create) => [create.name, create]))(
  '%s',
  (_, create) => {
    const made = () =>
      create({
        extensions: [
          defineTag({ tag: 9, class: Date, encode: Number, decode: Number }),
          { name: 'simple', simples: [{ simple: 16 }] },
        ],
      });

    test.each(
      ['tags', 'types'].flatMap((table) => ['set', 'delete', 'clear'].map((method) => [table, method])),
    )('refuses config.%s.%s', (table, method) => {
      const { config } = made();
      expect(thrown(() => config[table][method](9, {}))).toMatchObject({
        name: 'ConfigError',
        code: 'immutable',
      });
      expect(config[table].size).toBe(1);
    });

    test('is frozen, with its options, hooks and entries', () => {
      const codec = made();
      const { config } = codec;
      const entries = [config.tags.get(9), config.types.get(Date.prototype), config.simples[16]];
      for (const part of [codec, config, config.read, config.write, config.simples, ...entries]) {
        expect(part).toBeTypeOf('object');
        expect(Object.isFrozen(part)).toBe(true);
      }
    });
  },
);

test('changing an extension or the options afterwards changes no codec that is extended from it', () => {
  const extension = constant(1);
  const options = { extensions: [extension], maxDepth: 5 };
  const codec = createCodec(options);
  options.maxDepth = 6;
  options.extensions.length = 0;
  extension.tags = [];
  const later = codec.extend({});
  expect([results(later), later.config.maxDepth]).toEqual([[1, undefined], 5]);
});
