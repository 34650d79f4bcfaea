import * as s from '@cborkit/schema';
import { expect, test } from 'vitest';

const validate = (schema, value) => schema['~standard'].validate(value);

test('a valid value comes out as decoding would give it', () => {
  const Settings = s.struct({
    n: s.uint64(),
    f: s.float32(),
    mode: s.field(s.text(), { default: 'a' }),
    others: s.rest(),
  });
  expect(Settings['~standard']).toMatchObject({ version: 1, vendor: 'cborkit' });
  const bound = s.bind(Settings);
  const input = { n: 1, f: 0.1 };
  expect(validate(Settings, input)).toStrictEqual({ value: bound.decode(bound.encode(input)) });
});

test('every issue is listed, with its path', () => {
  const Item = s.struct({ a: s.uint8(), b: s.text() }, { unknown: 'refuse' });
  expect(validate(s.array(Item), [{ a: 256, c: 1 }, null]).issues).toEqual([
    { message: 'expected a uint8, found 256', path: [0, 'a'] },
    { message: 'expected text, found no such field', path: [0, 'b'] },
    { message: 'unknown field', path: [0, 'c'] },
    { message: 'expected an object, found null', path: [1] },
  ]);
});

test('what a transform throws is an issue', () => {
  const even = (value) => {
    if (value % 2) throw new Error('odd');
    return value;
  };
  const Evens = s.array(s.transform(s.int(), { decode: even, encode: (value) => value }));
  expect(validate(Evens, [2, 3, 'a']).issues).toEqual([
    { message: 'odd', path: [1] },
    { message: 'expected a safe integer, found "a"', path: [2] },
  ]);
});

test('a cycle is one issue', () => {
  const Tree = s.array(s.lazy(() => Tree));
  const cycle = [];
  cycle.push(cycle, cycle);
  expect(validate(Tree, cycle).issues).toMatchObject([
    { message: expect.stringContaining('contains itself') },
  ]);
});
