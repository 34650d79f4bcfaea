import * as core from '@cborkit/core';
import { describe, expect, test, vi } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const { createCodec, decode, encode, Tagged } = core;
const failure = (hex, options) => thrown(() => createCodec(options).decode(fromHex(hex)));

describe('decoding', () => {
  test.each(['', '636162', '1901', '8201', 'fb00', '5f41', 'bf6161', 'c1', '9a00ffffff'])(
    '%j is cut off',
    (hex) => {
      expect(failure(hex)).toBeInstanceOf(core.TruncatedError);
      expect(failure(hex)).toBeInstanceOf(core.MalformedError);
    },
  );

  test.each(['1c', '1f', '3f', 'df', 'ff', 'f800', 'f81f', '91ff', '5f6161ff', '5f5fffff', 'bf01ff'])(
    '%s is malformed, whatever follows',
    (hex) => expect(failure(hex).name).toBe('MalformedError'),
  );

  test('trailing bytes point to decodeFirst', () => {
    expect(failure('0102')).toMatchObject({ code: 'trailing-bytes', offset: 1 });
    expect(failure('0102').message).toContain('decodeFirst');
  });

  test('an error has its offset and path, in the message too', () => {
    const error = failure('a161618200a10761ff');
    expect(error).toMatchObject({ name: 'InvalidError', code: 'invalid-utf8', offset: 7, path: ['a', 1, 7] });
    expect(error.message).toBe('invalid UTF-8 at offset 7 in $["a"][1][7]');
  });

  test.each([undefined, null, '01', [1], new Uint16Array(1)])('%o is not bytes', (input) => {
    expect(thrown(() => decode(input))).toMatchObject({ name: 'TypeMismatchError', code: 'not-bytes' });
  });
});

describe('encoding', () => {
  class Point {}
  const unmapped = [new Date(), () => {}, Symbol(), new Set(), /a/, new Point(), new Float32Array(1)];
  test.each([...unmapped, new Error(), new Map().keys(), Object.create({ a: 1 }), Object(1)])(
    'a value that nothing maps is an error with its path (%#)',
    (value) => {
      const error = thrown(() => encode({ a: [0, new Map([[1, value]])] }));
      expect(error).toMatchObject({ name: 'EncodeError', code: 'unmapped', path: ['a', 1, 1] });
      expect(error.message).toContain('defineTag');
    },
  );

  test.each([{}, { maxDepth: 5 }, { maxDepth: Infinity }])(
    'a cycle has its shortest path with %o',
    (options) => {
      const object = { a: [] };
      object.a.push(new Tagged(1, object));
      const error = thrown(() => createCodec(options).encode({ top: object }));
      expect(error).toMatchObject({ name: 'EncodeError', code: 'cycle', path: ['top', 'a', 0] });
    },
  );

  test('a value used twice is no cycle, however deep', () => {
    const shared = [[1]];
    let value = [shared, shared];
    for (let level = 0; level < 40; level++) value = [shared, value, shared];
    expect(decode(encode(value))).toEqual(value);
  });

  test('what a getter throws is the cause', () => {
    const cause = new Error('no');
    const value = {
      get a() {
        throw cause;
      },
    };
    expect(thrown(() => encode(value))).toMatchObject({ name: 'EncodeError', cause, path: ['a'] });
    expect(toHex(encode({ a: 1 }))).toBe('a1616101');
  });
});

describe('limits', () => {
  test.each([
    ['maxDepth', 'max-depth', '81c1a10000', 3],
    ['maxArrayLength', 'max-array-length', '83000000', 3],
    ['maxArrayLength', 'max-array-length', '9f000000ff', 3],
    ['maxMapSize', 'max-map-size', 'a2616100616200', 2],
    ['maxMapSize', 'max-map-size', 'bf00000100ff', 2],
    ['maxStringSize', 'max-string-size', '63616263', 3],
    ['maxStringSize', 'max-string-size', 'a16361626300', 3],
    ['maxStringSize', 'max-string-size', '5f4101420203ff', 3],
    ['maxItems', 'max-items', '829f00ffa10000', 5],
    ['maxItems', 'max-items', 'a29f00ff009f01ff00', 6],
  ])('%s admits %s %s at %i and no lower', (option, code, hex, size) => {
    expect(createCodec({ [option]: size }).decode(fromHex(hex))).toBeDefined();
    expect(failure(hex, { [option]: size - 1 })).toMatchObject({ name: 'LimitError', code });
  });

  test.each(['5b', '7b', '9b', 'bb'])('a claim of 2^64-1 after %s is refused', (initial) => {
    expect(failure(`${initial}ffffffffffffffff`).name).toBe('LimitError');
  });

  test.each([{}, { maxDepth: Infinity }])('deep nesting is a LimitError both ways with %o', (options) => {
    for (const level of ['81', 'c1', 'a100', 'a16161', 'a1', '9f']) {
      expect(failure(level.repeat(1e5), options)).toMatchObject({ name: 'LimitError', code: 'max-depth' });
    }
    for (const wrap of [(x) => [x], (x) => ({ x }), (x) => new Tagged(1, x), (x) => new Map([[x, 0]])]) {
      let value = 0;
      for (let level = 0; level < 1e5; level++) value = wrap(value);
      expect(thrown(() => createCodec(options).encode(value)).name).toBe('LimitError');
    }
  });

  test('the default depth is within the stack, both ways', () => {
    for (const level of ['81', 'c1', 'a100', 'a16161']) {
      const hex = `${level.repeat(1024)}00`;
      expect(toHex(encode(decode(fromHex(hex))))).toBe(hex);
    }
  });
});

test('identity holds between two copies of the core', async () => {
  vi.resetModules();
  const other = await import('@cborkit/core');
  expect(other.Tagged).not.toBe(Tagged);
  const error = thrown(() => other.decode(fromHex('18')));
  const classes = [core.CborError, core.MalformedError, core.TruncatedError, core.InvalidError];
  expect(classes.map((type) => error instanceof type)).toEqual([true, true, true, false]);
  expect(other.decode(fromHex('f0'))).toBeInstanceOf(core.Simple);
  expect(toHex(encode([new other.Tagged(1, new other.Float(1)), new other.Simple(16)]))).toBe('82c1f93c00f0');

  class Mine extends core.InvalidError {}
  expect([new Mine('') instanceof Mine, new core.InvalidError('') instanceof Mine]).toEqual([true, false]);
});
