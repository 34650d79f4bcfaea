// An encoder that shares no code with the one under test, and picks any valid spelling of each item.
import { Simple, Tagged } from '@cborkit/core';
import fc from 'fast-check';
import { choices, coreValue } from './arbitraries.js';

function head(major, argument, choose) {
  const sizes = [0, 1, 2, 4, 8].filter((size) => argument < (size ? 256 ** size : 24));
  const size = sizes[choose(4) === 3 ? choose(sizes.length) : 0];
  if (!size) return [(major << 5) | Number(argument)];
  const digits = Buffer.from(
    BigInt(argument)
      .toString(16)
      .padStart(size * 2, '0'),
    'hex',
  );
  return [(major << 5) | (24 + Math.log2(size)), ...digits];
}

function float(value, choose) {
  const isSingle = Math.fround(value) === value && choose(2);
  const bytes = Buffer.alloc(isSingle ? 4 : 8);
  if (isSingle) bytes.writeFloatBE(value);
  else bytes.writeDoubleBE(value);
  return [isSingle ? 0xfa : 0xfb, ...bytes];
}

/** `units` are the pieces that chunks may not split, each as bytes. */
function string(major, units, choose) {
  const definite = (part) => [...head(major, part.flat().length, choose), ...part.flat()];
  if (choose(6) < 5) return definite(units);
  const cut = choose(units.length + 1);
  return [(major << 5) | 31, ...definite(units.slice(0, cut)), ...definite(units.slice(cut)), 0xff];
}

function container(major, members, choose) {
  const content = members.flatMap((member) => member.flatMap((item) => spell(item, choose)));
  return choose(4) < 3
    ? [...head(major, members.length, choose), ...content]
    : [(major << 5) | 31, ...content, 0xff];
}

function spell(value, choose) {
  const standard = [false, true, null, undefined].indexOf(value);
  if (standard >= 0) return [0xf4 + standard];
  if (typeof value === 'bigint' || (Number.isSafeInteger(value) && !Object.is(value, -0))) {
    return value < 0 ? head(1, ~BigInt(value), choose) : head(0, value, choose);
  }
  if (typeof value === 'number') return float(value, choose);
  if (typeof value === 'string')
    return string(
      3,
      Array.from(value, (unit) => [...Buffer.from(unit)]),
      choose,
    );
  if (value instanceof Uint8Array) return string(2, [...value], choose);
  if (value instanceof Simple) return head(7, value.value, () => 0);
  if (value instanceof Tagged) return [...head(6, value.tag, choose), ...spell(value.value, choose)];
  if (Array.isArray(value))
    return container(
      4,
      value.map((item) => [item]),
      choose,
    );
  return container(5, value instanceof Map ? [...value] : Object.entries(value), choose);
}

/** A value, with one of its spellings. */
export const spelled = (values) =>
  fc
    .tuple(values, choices)
    .map(([value, chooser]) => ({ value, bytes: Uint8Array.from(spell(value, chooser())) }));

/** An item that is whole, cut off, or has one byte changed. */
export const damaged = (values = coreValue) =>
  fc.tuple(spelled(values), fc.nat(3), fc.nat(), fc.nat(255)).map(([{ bytes }, damage, place, byte]) => {
    const at = place % bytes.length;
    return damage === 0 ? bytes : damage === 1 ? bytes.slice(0, at) : bytes.with(at, byte);
  });
