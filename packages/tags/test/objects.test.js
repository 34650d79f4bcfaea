import { runInNewContext } from 'node:vm';
import { createCodec, encode, Tagged } from '@cborkit/core';
import { errors, IpAddress, Rational, regExps, standardTags } from '@cborkit/tags';
import { describe, expect, test } from 'vitest';
import { fromHex, thrown, toHex } from '#test/bytes';

const codec = createCodec({ extensions: [standardTags(), errors(), regExps()] });
const back = (value) => codec.decode(codec.encode(value));
const generic = (...parts) => encode(new Tagged(27, parts));

describe('errors', () => {
  test.each([Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError])(
    '%o keeps its class',
    (Class) => {
      expect(codec.encode(new Class('no'))).toEqual(generic(Class.name, 'no'));
      expect(back(new Class('no'))).toStrictEqual(new Class('no'));
    },
  );

  test('the cause and the errors of an aggregate come back', () => {
    const error = back(new AggregateError([new TypeError('a')], 'b', { cause: new Date(0) }));
    expect(error).toBeInstanceOf(AggregateError);
    expect([error.errors, error.cause]).toStrictEqual([[new TypeError('a')], new Date(0)]);
  });

  test.each(['HttpError', 'Timeout', 'AggregateError'])('the name %s comes back on a plain Error', (name) => {
    const error = back(Object.assign(new Error('no'), { name }));
    expect([error.constructor, error.name, error.stack]).toEqual([Error, name, `${name}: no`]);
  });

  test('an error of another realm is one', () => {
    expect(back(runInNewContext('new RangeError("no")'))).toStrictEqual(new RangeError('no'));
  });

  test('an error that is its own cause is a cycle', () => {
    const error = new Error('no');
    error.cause = error;
    expect(thrown(() => codec.encode(error)).code).toBe('cycle');
  });

  test('what cbor-x writes is read', () => {
    expect(codec.decode(generic('TypeError', 'no'))).toStrictEqual(new TypeError('no'));
    expect(codec.decode(generic('RegExp', 'a+', 'g'))).toStrictEqual(/a+/g);
  });

  test.each([[['Function', 'return 1']], [['Error', 1]], [['Error', 'no', { stack: 'x' }]]])(
    '%j stays tagged',
    (parts) => expect(codec.decode(generic(...parts))).toStrictEqual(new Tagged(27, parts)),
  );
});

describe('regular expressions', () => {
  test.each([/a+/, /\p{L}\//giu, /(?:)/])('%o comes back', (pattern) => {
    expect(back(pattern)).toStrictEqual(pattern);
  });

  test('they are written in tag 21066, and read from tag 35 too', () => {
    expect(toHex(codec.encode(/a/g))).toBe('d9524a8261616167');
    expect(codec.decode(fromHex('d8236161'))).toStrictEqual(/a/);
  });

  test.each(['d8236128', 'd9524a8261616171', 'd9524a80', 'd9524a83616160 60'])('%s is invalid', (hex) => {
    expect(thrown(() => codec.decode(fromHex(hex))).code).toBe('tag-content');
  });

  test.each([
    ['\\p{L}'.repeat(10_000), 'iu'],
    ['(?<a>a)'.repeat(100_000), ''],
  ])('a pattern that is slow to parse is refused (%#)', (source, flags) => {
    expect(thrown(() => codec.decode(encode(new Tagged(21066, [source, flags])))).code).toBe('max-memory');
  });
});

test('standardTags() has none of the opt-in tags', () => {
  const standard = createCodec({ extensions: standardTags() });
  for (const value of [/a/, new Error('no')])
    expect(thrown(() => standard.encode(value)).code).toBe('unmapped');
  for (const value of [new Rational(1, 2), new IpAddress('::1')])
    expect(standard.decode(standard.encode(value))).toBeInstanceOf(Tagged);
});
