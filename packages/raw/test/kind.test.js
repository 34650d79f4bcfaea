import {
  isContainerKind,
  isIntegerKind,
  isNullishKind,
  isNumberKind,
  isStringKind,
  kindOf,
  tagOf,
} from '@cborkit/raw';
import { expect, test } from 'vitest';
import { fromHex, thrown } from '#test/bytes';

const heads = {
  uint: ['00', '1818', '1bffffffffffffffff'],
  nint: ['20', '390100'],
  bytes: ['40', '45', '5f'],
  text: ['60', '7805', '7f'],
  array: ['80', '9a00000001', '9f'],
  map: ['a1', 'bf'],
  tag: ['c0', 'd9d9f7'],
  bool: ['f4', 'f5'],
  null: ['f6'],
  undefined: ['f7'],
  simple: ['e0', 'f3', 'f820', 'f8ff'],
  float: ['f90000', 'fa00000000', 'fb0000000000000000'],
  invalid: ['', '18', '1901', '1c', '1f', '3f', '5e', 'd8', 'df', 'f8', 'f81f', 'f900', 'fc', 'ff'],
};

test.each(Object.entries(heads))('kindOf answers %s from the head alone', (kind, list) => {
  for (const hex of list) {
    expect(kindOf(fromHex(hex)), hex).toBe(kind);
    expect(kindOf(fromHex(`00${hex}`).buffer, 1), hex).toBe(kind);
  }
});

test.each([
  ['c11a00000001', 1, 'uint'],
  ['d9d9f7a1', 55799, 'map'],
  ['dbffffffffffffffffc1', 2n ** 64n - 1n, 'tag'],
  ['c1', 1, 'invalid'],
  ['c1f800', 1, 'invalid'],
  ['d9d9', undefined, 'invalid'],
  ['00', undefined, 'invalid'],
  ['', undefined, 'invalid'],
])('tagOf(%s)', (hex, tag, kind) => {
  expect(tagOf(fromHex(hex))).toEqual({ tag, kind });
  expect(tagOf(fromHex(hex))).toBe(tagOf(fromHex(hex)));
  expect(Object.isFrozen(tagOf(fromHex(hex)))).toBe(true);
});

test('tagOf stays right beyond the answers it keeps', () => {
  for (let tag = 0; tag < 600; tag++) expect(tagOf(Uint8Array.of(0xd9, tag >> 8, tag, 0)).tag).toBe(tag);
});

test.each([
  [isIntegerKind, ['uint', 'nint']],
  [isNumberKind, ['uint', 'nint', 'float']],
  [isStringKind, ['bytes', 'text']],
  [isContainerKind, ['array', 'map']],
  [isNullishKind, ['null', 'undefined']],
])('group %#', (predicate, kinds) => {
  expect(Object.keys(heads).filter(predicate)).toEqual(kinds);
});

test('what is not bytes is refused', () => {
  expect(thrown(() => kindOf('00')).code).toBe('not-bytes');
});
