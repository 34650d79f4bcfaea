import { Tagged } from '@cborkit/core';
import { Cost, Major, mark, nextMajor, rewind, seek } from '@cborkit/core/kit';
import {
  type BignumType,
  type BothType,
  type Bounds,
  type Integer,
  resolve,
  type TagType,
  type Type,
} from '../model.js';
import { mismatch } from './adapt.js';
import { arrayMatcher } from './array.js';
import { choiceMatcher } from './choice.js';
import { embeddedMatcher } from './embedded.js';
import { mapMatcher } from './map.js';
import { type Matcher, noMatch, type Run, remembering } from './run.js';
import { bignumValue, bytesMatcher, intMatcher, matchAny, simpleMatcher, valueMatcher } from './scalars.js';

// A matcher depends on no codec, so validation and every binding share one.
const matchers = /* @__PURE__ */ new WeakMap<Type, Matcher>();
const anyMatcher = /* @__PURE__ */ remembering(() => matchAny);

export function matcherOf(named: Type): Matcher {
  const type = resolve(named);
  const matcher = matchers.get(type) ?? makeMatcher(type);
  matchers.set(type, matcher);
  return matcher;
}

function makeMatcher(type: Type): Matcher {
  switch (type.kind) {
    case 'any':
      return anyMatcher;
    case 'int':
      return intMatcher(type, type);
    case 'bytes':
      return bytesMatcher(type);
    case 'simple':
      return simpleMatcher(type);
    case 'bignum':
      return bignumMatcher(type);
    case 'choice':
      return choiceMatcher(type);
    case 'array':
      return remembering(() => arrayMatcher(type));
    case 'map':
      return remembering(() => mapMatcher(type));
    case 'embedded':
      return remembering(() => embeddedMatcher(type, matcherOf(type.content)));
    case 'both':
      return remembering(() => bothMatcher(type));
    case 'tag': {
      // Other contents remember their results themselves, or are cheap.
      const { kind } = resolve(type.content);
      const make = () => tagMatcher(type, type, matcherOf(type.content));
      return kind === 'choice' || kind === 'tag' || kind === 'boxed' ? remembering(make) : make();
    }
    case 'boxed': {
      const match = matcherOf(type.type);
      return (run) => box(run, type.tag, match(run));
    }
    default:
      return valueMatcher(type);
  }
}

function box(run: Run, tag: Integer, value: unknown): unknown {
  if (value === noMatch || !run.builds) return value;
  run.reader.charge(Cost.Box);
  return new Tagged(tag, value);
}

function tagMatcher(type: TagType | BignumType, { min, max }: Bounds<Integer>, content: Matcher): Matcher {
  return function self(run) {
    const { reader } = run;
    const start = reader.offset;
    if (nextMajor(reader) === Major.Tag) {
      const tag = reader.tag();
      if (tag >= min && tag <= max) {
        let value: unknown;
        if (run.adapts) {
          run.contentStart = run.base + reader.offset;
          value = reader.content(tag, () => content(run));
        } else {
          reader.enter();
          value = content(run);
          reader.leave();
        }
        return min === max ? value : box(run, tag, value);
      }
      seek(reader, start);
    } else if (run.adapts?.json && min === max && type.kind === 'tag') {
      return run.adapts.json.content(reader, min, () => content(run));
    }
    return mismatch(run, type, self);
  };
}

function bignumMatcher(type: BignumType): Matcher {
  const bytes = bytesMatcher({ kind: 'bytes', at: type.at, min: 0, max: Infinity });
  const isBounded =
    type.tag === 2 ? type.min > 0 || type.max < Infinity : type.max < -1 || type.min > -Infinity;
  return tagMatcher(type, { min: type.tag, max: type.tag }, (run) => {
    const { builds, reader } = run;
    if (!builds && !isBounded) return bytes(run);
    const { start, memory } = reader;
    run.builds = true;
    const value = bignumValue(run, type, bytes(run), start);
    run.builds = builds;
    run.release(memory);
    return value;
  });
}

function bothMatcher(type: BothType): Matcher {
  const first = matcherOf(type.type);
  const second = matcherOf(type.other);
  return (run) => {
    const { reader, builds, failure } = run;
    const before = mark(reader);
    const value = first(run);
    if (value === noMatch) return noMatch;
    const after = mark(reader);
    rewind(reader, { ...before, memory: after.memory });
    run.builds = false;
    const isMatch = second(run) !== noMatch;
    run.builds = builds;
    if (!isMatch && !type.isNegated) return noMatch;
    run.failure = failure;
    if (isMatch && type.isNegated) return run.fail('type', type, before.offset);
    rewind(reader, after);
    return value;
  };
}
