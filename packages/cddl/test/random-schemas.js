// Random schemas, each with a maker of items and a matcher that follows RFC 8610 word for word.
import { Tagged } from '@cborkit/core';

const occurrences = [
  ['', 1, 1],
  ['', 1, 1],
  ['? ', 0, 1],
  ['* ', 0, Infinity],
  ['+ ', 1, Infinity],
  ['2*3 ', 2, 3],
];
const leaf = (text, values, test) => ({ text, test, make: (random) => random.pick(values) });
const leaves = [
  leaf('int', [0, 1, -5], Number.isInteger),
  leaf('1', [1], (value) => value === 1),
  leaf('2', [2], (value) => value === 2),
  leaf('tstr', ['a', 'b', 'c'], (value) => typeof value === 'string'),
  leaf('"a"', ['a'], (value) => value === 'a'),
  leaf('null', [null], (value) => value === null),
];
const several = (random, make, most = 3) => Array.from({ length: 1 + random.below(most) }, make);

export function typeOf(random, depth) {
  const kind = depth > 2 ? 0 : depth ? random.below(9) : 5 + random.below(4);
  if (kind < 4) return random.pick(leaves);
  if (kind === 4) {
    const [tag, inner] = [100 + random.below(2), typeOf(random, depth + 1)];
    return {
      text: `#6.${tag}(${inner.text})`,
      test: (value) => value instanceof Tagged && value.tag === tag && inner.test(value.value),
      make: (random) => new Tagged(tag, inner.make(random)),
    };
  }
  if (kind === 5) {
    const options = several(random, () => typeOf(random, depth + 1));
    return {
      text: `(${options.map(({ text }) => text).join(' / ')})`,
      test: (value) => options.some(({ test }) => test(value)),
      make: (random) => random.pick(options).make(random),
    };
  }
  if (kind === 8) return mapOf(random, depth);
  const group = groupOf(random, depth, random.below(2));
  return {
    text: `[${group.text}]`,
    test: (value) => Array.isArray(value) && group.match(value, 0) === value.length,
    make: group.make,
  };
}

const times = (random, { min, max }, make) =>
  Array.from({ length: Math.min(max, min + random.below(3)) }, make);

/** A group of an array. `match` gives the index after what it takes, or -1. */
function groupOf(random, depth, hasNames) {
  const entry = () => {
    const [sign, min, max] = random.pick(occurrences);
    if (depth < 3 && !random.below(4)) {
      const inner = groupOf(random, depth + 1, hasNames);
      return { ...inner, text: `${sign}(${inner.text})`, min, max };
    }
    const { text, test, make } = typeOf(random, depth + 1);
    const name = hasNames ? random.pick(['', 'x: ', 'y: ', 'z: ']) : '';
    return {
      text: sign + name + text,
      min,
      max,
      make: (random) => [make(random)],
      match: (items, at) => (at < items.length && test(items[at]) ? at + 1 : -1),
    };
  };
  const repeat = (items, start, { min, max, match }) => {
    let at = start;
    for (let count = 0; count < max; count++) {
      const next = match(items, at);
      if (next === at) break;
      if (next < 0) return count >= min ? at : -1;
      at = next;
    }
    return at;
  };
  const options = several(random, () => several(random, entry), 2);
  return {
    text: options.map((entries) => entries.map(({ text }) => text).join(', ')).join(' // '),
    make: (random) =>
      random.pick(options).flatMap((each) => times(random, each, () => each.make(random)).flat()),
    match: (items, start) =>
      options
        .map((entries) => entries.reduce((at, each) => (at < 0 ? at : repeat(items, at, each)), start))
        .find((end) => end >= 0) ?? -1,
  };
}

function mapOf(random, depth) {
  const entry = () => {
    const [sign, min, max] = random.pick(occurrences);
    const [key, value, isCut] = [random.pick(leaves), typeOf(random, depth + 1), random.below(2)];
    return { text: `${sign}${key.text} ${isCut ? '^ ' : ''}=> ${value.text}`, min, max, key, value, isCut };
  };
  const takesAll = (entries, map) => {
    const left = new Map(map);
    for (const { min, max, key, value, isCut } of entries) {
      let count = 0;
      for (const member of left) {
        if (count === max || !key.test(member[0])) continue;
        if (value.test(member[1])) count += left.delete(member[0]);
        else if (isCut) return false;
      }
      if (count < min) return false;
    }
    return !left.size;
  };
  const options = several(random, () => several(random, entry), 2);
  return {
    text: `{${options.map((entries) => entries.map(({ text }) => text).join(', ')).join(' // ')}}`,
    test: (value) => value instanceof Map && options.some((entries) => takesAll(entries, value)),
    make: (random) =>
      new Map(
        random
          .pick(options)
          .flatMap((each) => times(random, each, () => [each.key.make(random), each.value.make(random)])),
      ),
  };
}
