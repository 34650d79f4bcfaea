import { runInNewContext } from 'node:vm';
import {
  createCodec,
  decode,
  decodeFirst,
  encode,
  Float,
  floatWidth,
  roundFloat,
  Simple,
  Tagged,
} from '@cborkit/core';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const hex = (value, options) => toHex(createCodec(options).encode(value));
const read = (text, options) => createCodec(options).decode(fromHex(text));

describe('integers', () => {
  test.each([
    [23, '17'],
    [24, '1818'],
    [256, '190100'],
    [65536, '1a00010000'],
    [2 ** 31, '1a80000000'],
    [-(2 ** 31) - 1, '3a80000000'],
    [2 ** 32, '1b0000000100000000'],
    [-62654812000, '3b0000000e96848f5f'],
    [2 ** 53 - 1, '1b001fffffffffffff'],
    [-(2 ** 53 - 1), '3b001ffffffffffffe'],
    [2n ** 53n, '1b0020000000000000'],
    [-(2n ** 53n), '3b001fffffffffffff'],
    [-(2n ** 53n) - 2n, '3b0020000000000001'],
    [2n ** 64n - 1n, '1bffffffffffffffff'],
    [-(2n ** 64n), '3bffffffffffffffff'],
  ])('%s is %s', (value, expected) => {
    expect(hex(value)).toBe(expected);
    expect(hex(BigInt(value))).toBe(expected);
    expect(read(expected)).toBe(value);
  });

  test('a bigint beyond 64 bits says what to add', () => {
    for (const value of [2n ** 64n, -(2n ** 64n) - 1n]) {
      expect(thrown(() => encode(value))).toMatchObject({ name: 'EncodeError', code: 'unmapped' });
    }
  });
});

describe('floats', () => {
  test.each([
    [-0, 'f98000'],
    [new Float(60), 'f95380'],
    [new Float(65536), 'fa47800000'],
    [2 ** 53, 'fa5a000000'],
    [2 ** -25, 'fa33000000'],
    [2 ** -140, 'fa00000200'],
    [3 * 2 ** -25, 'fa33c00000'],
    [0.1, 'fb3fb999999999999a'],
  ])('%o is %s', (value, expected) => expect(hex(value)).toBe(expected));

  test('every half float comes back as the same bits', () => {
    const boxing = createCodec({ floats: 'boxed' });
    for (let bits = 0; bits < 65536; bits++) {
      const boxed = boxing.decode(Uint8Array.of(0xf9, bits >> 8, bits));
      const [initial, high, low] = encode(boxed);
      const expected = Number.isNaN(boxed.value) ? 0x7e00 : bits;
      if (initial !== 0xf9 || high * 256 + low !== expected) expect.fail(`half ${bits}`);
    }
  });

  test('rounding to a half goes to the nearest, ties to even', () => {
    const half = (bits) => decode(Uint8Array.of(0xf9, bits >> 8, bits));
    for (let bits = 0; bits < 0x7bff; bits += 7) {
      const [low, high] = [half(bits), half(bits + 1)];
      const middle = (low + high) / 2;
      const rounded = [middle * (1 - 2 ** -50), middle, middle * (1 + 2 ** -50)].map((x) =>
        roundFloat(x, 16),
      );
      expect(rounded).toEqual([low, bits % 2 ? high : low, high]);
    }
    expect([65519.9, 65520, -1e-9, NaN].map((x) => roundFloat(x, 16))).toEqual([65504, Infinity, -0, NaN]);
    expect([1.5, 1e5, 0.1, NaN].map(floatWidth)).toEqual([16, 32, 64, 16]);
  });

  test('the bits of a NaN never reach the output', () => {
    expect(hex(read('fbfff8000000000123'))).toBe('f97e00');
  });

  test('an array that starts with floats may hold anything', () => {
    const value = [1.5, 0.1, 2, 'a', 2.5, null];
    expect(decode(encode(value))).toStrictEqual(value);
    expect(read('82f93c0001', { floats: 'boxed' })).toStrictEqual([new Float(1), 1]);
  });
});

describe('byte strings', () => {
  test.each([
    ['a Uint8Array', Uint8Array.of(1, 2), '420102'],
    ['a Buffer', Buffer.from('abcdef', 'hex'), '43abcdef'],
    ['a view', Uint8Array.of(9, 1, 2, 9).subarray(1, 3), '420102'],
    ['an ArrayBuffer', Uint8Array.of(1, 2).buffer, '420102'],
    ['an array of another realm', runInNewContext('Uint8Array.of(1, 2)'), '420102'],
    ['a buffer of another realm', runInNewContext('Uint8Array.of(1, 2).buffer'), '420102'],
  ])('%s stays bytes', (_, value, expected) => expect(hex(value)).toBe(expected));

  test.each([3, 64, 65, 1000])('%i bytes decode as a plain copy, or as a view on request', (length) => {
    const bytes = new Uint8Array(length).fill(7);
    const input = Buffer.concat([Buffer.alloc(5), encode(bytes)]).subarray(5);
    const copy = decode(input);
    const view = createCodec({ bytes: 'view' }).decode(input);
    input.fill(0);
    expect(copy).toStrictEqual(bytes);
    expect(copy.buffer.byteLength).toBe(length);
    expect(view).toStrictEqual(new Uint8Array(length));
  });
});

describe('maps', () => {
  test('integer keys come back unchanged', () => {
    expect(read('a10126')).toStrictEqual(new Map([[1, -7]]));
    expect(hex(read('a10126'))).toBe('a10126');
  });

  test('a Map keeps wire order, even of keys that an object would reorder', () => {
    const map = new Map(['b', '2', '__proto__', '1', 7, 'a'].map((key, index) => [key, index]));
    expect([...decode(encode(map))]).toEqual([...map]);
    expect([...read('a2613200613100', { maps: 'map' }).keys()]).toEqual(['2', '1']);
    expect(read('a0', { maps: 'map' })).toStrictEqual(new Map());
  });

  test.each([23, 24, 255, 256, 65536])('an object with %i keys comes back whole', (size) => {
    const object = Object.fromEntries(Array.from({ length: size }, (_, index) => [`k${index}`, index]));
    const bytes = encode(object);
    expect(toHex(bytes)).toBe(hex(new Map(Object.entries(object))));
    if (size === 65536) expect(toHex(bytes.subarray(0, 5))).toBe('ba00010000');
    expect(Object.entries(decode(bytes))).toEqual(Object.entries(object));
  });

  test.each(['__proto__', 'constructor', 'toString'])('%s is an ordinary own key', (key) => {
    const bytes = encode(new Map([[key, { polluted: true }]]));
    for (const object of [decode(bytes), decode(bytes)]) {
      expect(Object.getOwnPropertyDescriptor(object, key).value).toEqual({ polluted: true });
      expect(Object.getPrototypeOf(object)).toBe(Object.prototype);
      expect(encode(object)).toEqual(bytes);
    }
    expect(Object.entries(read('a1695f5f70726f746f5f5f07'))).toEqual([['__proto__', 7]]);
  });

  test('objects and Maps of another realm, and objects with no prototype, are maps', () => {
    expect(hex(runInNewContext('({ a: [new Map([[1, 2]])] })'))).toBe('a1616181a10102');
    expect(hex(Object.assign(Object.create(null), { a: 1 }))).toBe('a1616101');
  });

  test('a polluted Object.prototype adds no key', () => {
    Object.prototype.polluted = 1;
    let bytes;
    try {
      bytes = encode({ a: 1 });
    } finally {
      delete Object.prototype.polluted;
    }
    expect(toHex(bytes)).toBe('a1616101');
  });

  test('undefined properties are written, or omitted on request', () => {
    expect(hex({ a: undefined })).toBe('a16161f7');
    for (const invalidText of ['refuse', 'replace']) {
      const options = { undefinedProperties: 'omit', invalidText };
      expect(hex({ a: undefined, b: [undefined] }, options)).toBe('a1616281f7');
    }
  });
});

describe('duplicate keys', () => {
  test.each([
    ['text', '6161', '6161'],
    ['text, once with a long head', '6161', '780161'],
    ['text, once in chunks', '626162', '7f61616162ff'],
    ['digits', '6131', '6131'],
    ['__proto__', '695f5f70726f746f5f5f', '695f5f70726f746f5f5f'],
    ['integers', '01', '1801'],
    ['big integers', '1bffffffffffffffff', '1bffffffffffffffff'],
    ['floats', 'f93e00', 'fb3ff8000000000000'],
    ['NaN', 'f97e00', 'f97e00'],
    ['null', 'f6', 'f6'],
    ['simple values', 'f0', 'f0'],
    ['bytes', '420102', '5f41014102ff'],
    ['long bytes', `590400${'ab'.repeat(1024)}`, `5f41ab5903ff${'ab'.repeat(1023)}ff`],
    ['arrays', '820102', '9f180102ff'],
    ['maps in two orders', 'a2810102810304', 'a2810304810102'],
    ['tags', 'c101', 'd80101'],
  ])('%s', (_, first, second) => {
    const input = `a2${first}01${second}02`;
    const offset = 2 + first.length / 2;
    expect(thrown(() => read(input))).toMatchObject({ name: 'InvalidError', code: 'duplicate-key', offset });
    const values = (map) => (map instanceof Map ? [...map.values()] : Object.values(map));
    expect(values(read(input, { duplicateKeys: 'first' }))).toEqual([1]);
    expect(values(read(input, { duplicateKeys: 'last' }))).toEqual([2]);
  });

  test.each([
    ['6131', '01'],
    ['4161', '6161'],
    ['8101', '81f93c00'],
    ['82616160', '82606161'],
    ['82810102', '81820102'],
    ['c101', 'c201'],
    ['811bffffffffffffffff', '811bfffffffffffffffe'],
    [`590400${'ab'.repeat(1024)}`, `590400${'ab'.repeat(1023)}ac`],
  ])('different keys stay apart (%#)', (first, second) => {
    expect(read(`a2${first}01${second}02`).size).toBe(2);
  });

  test.each([
    ['4101', '4102', '420000', '4102'],
    ['4101', '4102', '80', '580101'],
    ['4102', '4101', '4103', '5f4102ff'],
  ])('a repeat is found after %s, %s and %s', (...keys) => {
    const entries = keys.map((key) => `${key}00`);
    expect(read(`a3${entries.slice(0, 3).join('')}`).size).toBe(3);
    expect(thrown(() => read(`a4${entries.join('')}`)).code).toBe('duplicate-key');
    expect(read(`a4${entries.join('')}`, { duplicateKeys: 'last' }).size).toBe(3);
  });

  test('a repeat is found when the first value is undefined', () => {
    expect(thrown(() => read('a26131f7613100')).code).toBe('duplicate-key');
  });

  test('an integer and an equal float need boxed floats to stay apart', () => {
    expect(thrown(() => read('a20100f93c0000')).code).toBe('duplicate-key');
    expect(read('a20100f93c0000', { floats: 'boxed' }).size).toBe(2);
  });

  test.each([
    [1, 1n],
    [Uint8Array.of(1), Uint8Array.of(1)],
    [[1], [1]],
    [1.5, new Float(1.5)],
  ])('keys that encode alike are not written (%#)', (first, second) => {
    const map = new Map([first, 'between', second].map((key) => [key, 0]));
    expect(thrown(() => encode(map))).toMatchObject({ name: 'EncodeError', code: 'duplicate-key' });
  });
});

describe('tags and simple values', () => {
  test('an unknown tag is kept, refused or unwrapped', () => {
    expect(read('d9100001')).toStrictEqual(new Tagged(4096, 1));
    expect(hex(read('dbffffffffffffffff01'))).toBe('dbffffffffffffffff01');
    expect(read('d9100001', { unknownTags: 'unwrap' })).toBe(1);
    expect(thrown(() => read('81d9100001', { unknownTags: 'refuse' }))).toMatchObject({
      name: 'UnacceptableItemError',
      offset: 1,
      path: [0],
    });
  });

  test.each([new Simple(24), new Simple(256), new Simple(1.5), new Tagged(-1, 0), new Tagged(2n ** 64n, 0)])(
    '%o cannot be written',
    (value) =>
      expect(thrown(() => encode(value))).toMatchObject({ name: 'EncodeError', code: 'out-of-range' }),
  );
});

describe('results', () => {
  test('long output', () => expect(encode(Array(50_000).fill(1))).toHaveLength(50_003));

  test('decodeFirst returns the rest as a view, unread', () => {
    const input = fromHex('01ff1c');
    const { value, rest } = decodeFirst(input);
    expect([value, toHex(rest), rest.buffer]).toEqual([1, 'ff1c', input.buffer]);
    expect(rest.buffer).toBe(input.buffer);
  });

  test.each(['owned', 'pooled'])('%s output never changes afterwards', (output) => {
    const codec = createCodec({ output });
    const values = Array.from({ length: 3000 }, (_, n) => `${n}`.repeat(n % 500 ? n % 40 : n * 300));
    const results = values.map((value, n) => {
      if (n % 100 === 0) thrown(() => codec.encode([value, Symbol()]));
      if (n % 7 === 0) codec.encodeInto('other', new Uint8Array(9));
      return codec.encode(value);
    });
    expect(results.map(decode)).toEqual(values);
    expect(results.every((bytes) => bytes.buffer.byteLength === bytes.length)).toBe(output === 'owned');
  });

  test('a pooled codec works after its pool was transferred', () => {
    const codec = createCodec({ output: 'pooled' });
    const { buffer } = codec.encode(1);
    structuredClone(buffer, { transfer: [buffer] });
    expect(toHex(codec.encode([2]))).toBe('8102');
  });

  test('encodeInto fills the start of its target, or leaves it alone', () => {
    const codec = createCodec();
    const target = new Uint8Array(4).fill(9);
    expect(thrown(() => codec.encodeInto('long', target)).code).toBe('target-too-small');
    expect(codec.encodeInto([1, 2], target)).toBe(3);
    expect(toHex(target)).toBe('82010209');
  });
});

test.each([1, 20])('a key is kept when the prototype has only a setter for it, among %i keys', (size) => {
  const others = Array.from({ length: size - 1 }, (_, index) => [`${index}`, 0]);
  const bytes = encode(new Map([...others, ['trap', 7]]));
  Object.defineProperty(Object.prototype, 'trap', { set() {}, configurable: true });
  try {
    expect(Object.entries(decode(bytes)).at(-1)).toEqual(['trap', 7]);
  } finally {
    delete Object.prototype.trap;
  }
});
