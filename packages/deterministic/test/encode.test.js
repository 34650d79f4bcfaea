import { compareBytes, createCodec, Float, Tagged } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import * as s from '@cborkit/schema';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codecWith = (options, more) => createCodec({ extensions: deterministic(options), ...more });
const mapOf = (...keys) => new Map(keys.map((key) => [key, 0]));
const keysOf = (bytes) => [...createCodec({ maps: 'map' }).decode(bytes).keys()];

describe('key order', () => {
  test('the two orders differ on {-1: 0, 24: 0}', () => {
    expect(toHex(codecWith().encode(mapOf(-1, 24)))).toBe('a21818002000');
    expect(toHex(codecWith({ keyOrder: 'length-first' }).encode(mapOf(24, -1)))).toBe('a22000181800');
  });

  test.each([
    ['bytewise', [10, 100, -1, 'z', 'aa', [100], [-1], false]],
    ['length-first', [10, -1, false, 100, 'z', [-1], 'aa', [100]]],
  ])('%s sorts the keys of RFC 8949 section 4.2', (keyOrder, keys) => {
    const codec = codecWith({ keyOrder });
    const bytes = codec.encode(mapOf(...keys.toReversed()));
    expect(keysOf(bytes)).toEqual(keys);
    expect([...codec.decode(bytes).keys()]).toEqual(keys);
  });

  test('text sorts by its UTF-8 bytes, not by UTF-16 units or as array indexes', () => {
    const keys = ['', '9', 'a', '10', 'zz', 'é', '\uffffa', '😀'];
    const object = Object.fromEntries(keys.toReversed().map((key) => [key, 0]));
    expect(keysOf(codecWith().encode(object))).toEqual(keys);
  });

  test('maps are sorted inside keys and tags', () => {
    const value = new Map([[{ b: 1, a: 2 }, new Tagged(9, mapOf(2, 1))]]);
    expect(toHex(codecWith().encode(value))).toBe('a1a2616102616201c9a201000200');
  });

  test('a comparison of its own is written and checked', () => {
    const codec = codecWith({ keyOrder: (a, b) => compareBytes(b, a) });
    expect(toHex(codec.encode({ a: 0, b: 0 }))).toBe('a2616200616100');
    expect(codec.decode(fromHex('a2616200616100'))).toEqual({ a: 0, b: 0 });
    expect(thrown(() => codec.decode(fromHex('a2616100616200'))).code).toBe('key-order');
  });

  test('keys that encode alike are refused', () => {
    expect(thrown(() => codecWith().encode(mapOf(1, 1n))).code).toBe('duplicate-key');
    const replacing = codecWith({}, { invalidText: 'replace' });
    expect(thrown(() => replacing.encode({ '\ud800': 1, '\ud801': 2 })).code).toBe('duplicate-key');
    // Only a codec that boxes floats can read 1 and 1.0 as two keys.
    expect(thrown(() => codecWith().encode(mapOf(new Float(1), 1))).code).toBe('duplicate-key');
    expect(toHex(codecWith({}, { floats: 'boxed' }).encode(mapOf(new Float(1), 1)))).toBe('a20100f93c0000');
  });

  test.each(['bytewise', 'length-first'])('%s output does not depend on insertion order', (keyOrder) => {
    const codec = codecWith({ keyOrder });
    const key = fc.oneof(fc.integer(), fc.string({ unit: 'binary' }), fc.uint8Array(), fc.array(fc.nat()));
    const keys = fc.uniqueArray(key, { selector: (value) => toHex(codec.encode(value)) });
    fc.assert(
      fc.property(keys, (list) => {
        const bytes = codec.encode(mapOf(...list));
        expect(codec.encode(mapOf(...list.toReversed()))).toEqual(bytes);
        expect(codec.encode(codec.decode(bytes))).toEqual(bytes);
      }),
      { seed: 1 },
    );
  });
});

describe.each(['bytewise', 'length-first'])('a schema under %s order', (keyOrder) => {
  const codec = codecWith({ keyOrder });
  const shape = s.struct({
    minus: s.field(s.float64(), { key: -1 }),
    wide: s.field(s.record(s.uint8()), { key: 24 }),
    others: s.rest(),
  });
  const bound = s.bind(shape, codec);

  test('writes what the codec writes', () => {
    const bytes = bound.encode({ minus: 1.5, wide: { b: 1, a: 2 }, others: mapOf(100, 0) });
    expect(bytes).toEqual(codec.encode(new Map([...mapOf(100, 0), [-1, 1.5], [24, { a: 2, b: 1 }]])));
    expect(bound.decode(bytes).minus).toBe(1.5);
  });

  test('checks the rules, in skipped fields too', () => {
    const skipping = s.bind(s.struct({ b: s.uint8() }), codec);
    const codeOf = (hex) => thrown(() => skipping.decode(fromHex(hex))).code;
    expect(codeOf('a2616200616100')).toBe('key-order');
    expect(codeOf('a161621800')).toBe('long-head');
    expect(codeOf('a26161a202000100616200')).toBe('key-order');
    expect(codeOf('a26161fa3fc00000616200')).toBe('long-float');
  });
});

describe('the fast path for plain objects', () => {
  const plainPath = (options) =>
    createCodec({ extensions: { name: 'sort', write: { compareKeys: compareBytes } }, ...options });

  test.each(['keep', 'omit'])('agrees with the plain path (undefined: %s)', (undefinedProperties) => {
    const fast = codecWith({}, { undefinedProperties });
    const plain = plainPath({ undefinedProperties });
    const key = fc.oneof(
      { weight: 4, arbitrary: fc.constantFrom('', 'a', 'b', 'aa', '1', '10', 'é', '__proto__') },
      fc.string({ size: 'medium' }),
      fc.string({ unit: 'binary' }),
    );
    const value = fc.anything({ key, values: [fc.constant(undefined), fc.nat()], maxKeys: 12, maxDepth: 3 });
    fc.assert(
      fc.property(value, (item) => {
        const expected = toHex(plain.encode(item));
        for (let round = 0; round < 4; round++) expect(toHex(fast.encode(item))).toBe(expected);
      }),
      { seed: 2, numRuns: 1000 },
    );
  });

  test('agrees on large dictionaries and long keys', () => {
    const keys = Array.from({ length: 700 }, (_, index) =>
      `${(index * 7919) % 1000}`.padEnd(index % 300, 'k'),
    );
    for (const extra of [[], ['é'], ['😀', '\uffffa']]) {
      const object = Object.fromEntries([...keys, ...extra].map((key, index) => [key, index]));
      expect(toHex(codecWith().encode(object))).toBe(toHex(plainPath().encode(object)));
    }
  });

  test('agrees on keys that differ only in and after characters beyond ASCII', () => {
    const unit = fc.constantFrom('\0', 'a', '~', '\x7f', '\x80', 'é', '\u07ff', '\u0800', '\ud7ff', '\ue000');
    const [fast, plain] = [codecWith(), plainPath()];
    fc.assert(
      fc.property(
        fc.dictionary(fc.string({ unit, maxLength: 7 }), fc.nat(), { maxKeys: 40, size: 'max' }),
        (object) => {
          expect(toHex(fast.encode(object))).toBe(toHex(plain.encode(object)));
        },
      ),
      { seed: 3, numRuns: 500 },
    );
  });

  test('a stream of ever-new keys seldom evicts a record', () => {
    let encodings = 0;
    const key = (text, writer) => {
      if (text === 'hot') encodings++;
      writer.plainText(text);
    };
    const codec = codecWith().extend({ extensions: { name: 'count', write: { key } } });
    for (let index = 0; index < 40_000; index++) {
      codec.encode({ hot: 1, b: { [`x${index}`]: 1, [`y${index}`]: 2, [`z${index}`]: 3 } });
    }
    expect(encodings).toBeGreaterThan(2);
    expect(encodings).toBeLessThan(40);
  });

  test('one extension keeps the codecs that share it apart', () => {
    const text = codecWith();
    const key = (name, writer) => writer.plainText(name, 2);
    const bytes = text.extend({ extensions: { name: 'byte keys', write: { key } } });
    for (let round = 0; round < 4; round++) {
      expect(toHex(text.encode({ b: 1, a: 2 }))).toBe('a2616102616201');
      expect(toHex(bytes.encode({ b: 1, a: 2 }))).toBe('a2416102416201');
    }
  });

  test('inherited properties are left out, and a getter runs once', () => {
    const codec = codecWith();
    const child = Object.assign(Object.create(Object.assign(Object.create(null), { x: 1 })), { a: 1 });
    let reads = 0;
    const counter = {
      get a() {
        return ++reads;
      },
    };
    for (let round = 1; round < 5; round++) {
      expect(toHex(codec.encode(child))).toBe('a1616101');
      expect(toHex(codec.encode(counter))).toBe(`a161610${round}`);
    }
  });

  test('errors have their path, before and after a shape is known', () => {
    const codec = codecWith();
    const cycle = { z: 1 };
    cycle.self = cycle;
    for (let round = 0; round < 4; round++) {
      expect(thrown(() => codec.encode({ z: [{ b: () => {}, a: 1 }], a: 1 })).path).toEqual(['z', 0, 'b']);
      expect(thrown(() => codec.encode(cycle)).code).toBe('cycle');
    }
  });

  test('deep nesting is a LimitError', () => {
    let value = {};
    for (let depth = 0; depth < 100_000; depth++) value = { a: value };
    expect(thrown(() => codecWith().encode(value)).name).toBe('LimitError');
  });
});
