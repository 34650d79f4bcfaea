import {
  compareBytes,
  createCodec,
  createDecoder,
  createEncoder,
  decode,
  defineTag,
  encode,
  readEmbedded,
  UnacceptableItemError,
  writeSelf,
} from '@cborkit/core';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

class Point {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
}
const pointTag = (more) =>
  defineTag({
    tag: 4000,
    class: Point,
    encode: (p) => [p.x, p.y],
    decode: ([x, y]) => new Point(x, y),
    ...more,
  });
const using = (...extensions) => createCodec({ extensions });

describe('composing', () => {
  test('a tag for a class, and its subclasses', () => {
    const codec = using([[pointTag()]]);
    expect(toHex(codec.encode(new (class extends Point {})(1, 2)))).toBe('d90fa0820102');
    expect(codec.decode(fromHex('d90fa0820102'))).toStrictEqual(new Point(1, 2));
  });

  test.each([createCodec, createDecoder, createEncoder])(
    'extend leaves the base as it was (%#)',
    (create) => {
      const base = create({ maxDepth: 7, maps: 'map' });
      const extended = base.extend({ extensions: [pointTag()], maps: 'auto' });
      expect([base.config.tags.size, base.config.maps]).toEqual([0, 'map']);
      expect([extended.config.tags.size, extended.config.maps, extended.config.maxDepth]).toEqual([
        1,
        'auto',
        7,
      ]);
      expect(Object.isFrozen(base)).toBe(true);
    },
  );

  test('changing an extension afterwards does not change the codec', () => {
    const extension = { name: 'a', tags: [{ tag: 9, read: (reader) => reader.value() + 1 }], read: {} };
    const codec = using(extension);
    extension.tags[0].read = () => 0;
    extension.read.checkTag = () => expect.fail();
    expect(codec.decode(fromHex('c901'))).toBe(2);
  });

  const write = (_, writer) => writer.value(0);
  test.each([
    ['tag', () => ({ tags: [{ tag: 9, context: 'c' }] })],
    ['simple value', () => ({ simples: [{ simple: 16 }] })],
    ['class', () => ({ types: [{ class: Point, write }] })],
    ['hook', () => ({ write: { float: () => {} } })],
    ['option', (name) => ({ options: { maxDepth: name.length } })],
  ])('two claims to one %s conflict, unless the later overrides', (_, claim) => {
    const [first, second] = ['first', 'second'].map((name) => ({ name, ...claim(name) }));
    const error = thrown(() => using(first, second));
    expect(error).toMatchObject({ name: 'ConfigError', code: 'conflict' });
    expect(error.message).toMatch(/first and second/);
    expect(() => using(first, { ...second, overrides: true })).not.toThrow();
    expect(() => using(first, first)).not.toThrow();
  });

  test('the overriding extension wins', () => {
    const codec = using(pointTag(), pointTag({ overrides: true, decode: () => 'later' }));
    expect(codec.decode(fromHex('d90fa080'))).toBe('later');
  });

  test.each([
    null,
    { map: 'map' },
    { maps: 'object' },
    { maxDepth: -1 },
    { maxDepth: NaN },
    { maxItems: '5' },
    { extensions: [null] },
    { extensions: [pointTag] },
    { extensions: [{}] },
    { extensions: [{ name: 'a', tag: 1 }] },
    { extensions: [{ name: 'a', tags: [{ tag: 1, decode() {} }] }] },
    { extensions: [{ name: 'a', tags: [{ tag: -1, read() {} }] }] },
    { extensions: [{ name: 'a', simples: [{ simple: 24 }] }] },
    { extensions: [{ name: 'a', types: [{ class: Point }] }] },
    { extensions: [{ name: 'a', read: { checkFloats() {} } }] },
    { extensions: [{ name: 'a', read: Object.create({ checkFloat() {} }) }] },
    { extensions: [{ name: 'a', tags: [Object.assign(Object.create({ read() {} }), { tag: 1 })] }] },
    { extensions: [{ name: 'a', options: { maps: 'map' } }], maps: 'auto' },
  ])('%j is a ConfigError', (options) => expect(thrown(() => createCodec(options)).name).toBe('ConfigError'));

  test('a tag definition must be complete', () => {
    expect(thrown(() => defineTag({ tag: 1, encode: () => 0 })).name).toBe('ConfigError');
    expect(thrown(() => defineTag({ tag: 1 })).name).toBe('ConfigError');
  });
});

describe('hooks', () => {
  test('a hook may call its own codec', () => {
    const codec = using(
      pointTag({
        encode: (p) => codec.encode([p.x, p.y]),
        decode: (bytes) => new Point(...codec.decode(bytes)),
      }),
    );
    const value = { before: 'text', point: new Point(new Point('a', 2), 3), after: 'more text' };
    expect(codec.decode(codec.encode(value))).toStrictEqual(value);
  });

  test('two codecs with different hooks for one tag leave each other alone', () => {
    const codecs = ['a', 'b'].map((name) => using(defineTag({ tag: 9, decode: () => name })));
    expect(codecs.map((codec) => codec.decode(fromHex('c900')))).toEqual(['a', 'b']);
    expect(decode(fromHex('c900')).tag).toBe(9);
  });

  test.each([new Error('no'), 'no', undefined, thrown(() => decode(fromHex('18')))])(
    'what a hook throws is the cause (%#)',
    (cause) => {
      const fail = () => {
        throw cause;
      };
      const codec = using(pointTag({ encode: fail, decode: fail }));
      const errors = [
        thrown(() => codec.decode(fromHex('81d90fa080'))),
        thrown(() => codec.encode([new Point()])),
      ];
      expect(errors).toMatchObject([
        { name: 'InvalidError', code: 'hook-failed', offset: 1, path: [0] },
        { name: 'EncodeError', code: 'hook-failed', path: [0] },
      ]);
      for (const error of errors) expect(error.cause).toBe(cause);
    },
  );

  test('the checks of all extensions run', () => {
    const refusing = (refused) => ({
      name: `not ${refused}`,
      read: {
        checkFloat(value) {
          if (value === refused) throw new UnacceptableItemError('no', { code: 'mine' });
        },
      },
    });
    const codec = using(refusing(0.5), refusing(1.5));
    expect(codec.decode(encode([2.5]))).toEqual([2.5]);
    for (const value of [0.5, 1.5]) {
      expect(thrown(() => codec.decode(encode([2.5, value])))).toMatchObject({
        code: 'mine',
        offset: 4,
        path: [1],
      });
    }
  });

  test('a context lasts as long as its tag', () => {
    const codec = using({
      name: 'units',
      tags: [7, 8].map((tag) => ({ tag, context: 'unit' })),
      read: { bytes: (reader) => reader.bytes() && reader.context.unit },
    });
    expect(codec.decode(fromHex('82c78340c8404040'))).toEqual([[7, 8, 7], undefined]);
    thrown(() => codec.decode(fromHex('c781')));
    expect(codec.decode(fromHex('40'))).toBeUndefined();
  });

  test('content of the wrong type is an InvalidError', () => {
    const codec = using({ name: 'a', tags: [{ tag: 9, read: (reader) => reader.text() }] });
    expect(thrown(() => codec.decode(fromHex('c901')))).toMatchObject({
      name: 'InvalidError',
      code: 'tag-content',
    });
  });

  test('a simple value is mapped, or refused both ways', () => {
    const codec = using({ name: 'a', simples: [{ simple: 16, read: () => 'sixteen' }, { simple: 22 }] });
    expect(codec.decode(fromHex('f0'))).toBe('sixteen');
    expect(thrown(() => codec.decode(fromHex('a1f600'))).code).toBe('refused-simple');
    expect(thrown(() => codec.encode([null])).code).toBe('refused-simple');
  });

  test.each([
    ['instances', '8401a080f5'],
    ['objects', '8401f5f5f5'],
    ['all', '84f5f5f5f5'],
  ])('a predicate that sees %s', (sees, expected) => {
    const top = [1, {}, [], new Point()];
    const mapping = { sees, test: (value) => value !== top, write: (_, writer) => writer.simple(21) };
    expect(toHex(using({ name: 'a', types: [mapping] }).encode(top))).toBe(expected);
  });

  test('a mapping outranks the built-in form, and a value that writes itself', () => {
    class List extends Array {}
    class Own {
      [writeSelf](writer) {
        writer.value('own');
      }
    }
    function Old() {}
    Old.prototype = { method() {} };
    expect(toHex(encode([new List(), new Own()]))).toBe('8280636f776e');
    for (const type of [List, Own, Old, Map, Uint8Array, Object, Array]) {
      const codec = using({ name: 'a', types: [{ class: type, write: (_, writer) => writer.simple(21) }] });
      expect(toHex(codec.encode(new type()))).toBe('f5');
    }
  });

  test('compareKeys orders objects and Maps', () => {
    const codec = using({ name: 'sorted', write: { compareKeys: compareBytes } });
    expect(toHex(codec.encode({ b: 1, a: new Map([-1, 24].map((key) => [key, 0])) }))).toBe(
      'a26161a21818002000616201',
    );
  });
});

describe('embedded items', () => {
  const embedding = { name: 'embedded', tags: [{ tag: 24, read: (r) => readEmbedded(r, () => r.value()) }] };
  const codec = using(embedding);

  test('reading goes on after them', () => {
    expect(codec.decode(fromHex('836161d8184261626163'))).toEqual(['a', 'b', 'c']);
  });

  test('a cut-off one is invalid, not truncated', () => {
    expect(thrown(() => codec.decode(fromHex('d818428118')))).toMatchObject({
      code: 'bad-embedded',
      offset: 4,
    });
  });

  test('they count against the outer limits', () => {
    for (const limit of [{ maxDepth: 3 }, { maxItems: 1 }]) {
      expect(thrown(() => codec.extend(limit).decode(fromHex('81d818428100'))).name).toBe('LimitError');
    }
  });
});

test('options given to a call are refused, not ignored', () => {
  expect(thrown(() => decode(fromHex('a0'), { maps: 'map' })).name).toBe('ConfigError');
  expect(thrown(() => encode({}, { maxDepth: 0 })).name).toBe('ConfigError');
  expect([1, 2].map(encode).map(decode)).toEqual([1, 2]);
});

test('hooks that call their codec run once each around a cycle', () => {
  let calls = 0;
  const codec = using(pointTag({ encode: (p) => ++calls && codec.encode(p.x) }));
  let value = [];
  value.push(value);
  for (let level = 0; level < 12; level++) value = new Point(value);
  expect(thrown(() => codec.encode(value)).name).toBe('EncodeError');
  expect(calls).toBe(12);
});

test.each([[undefined], [null], [pointTag], [[]], [5]])('extend(%o) is a ConfigError', (options) => {
  expect(thrown(() => createCodec().extend(options))).toMatchObject({
    name: 'ConfigError',
    code: 'invalid-option',
  });
});
