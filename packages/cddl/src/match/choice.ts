import type { Reader } from '@cborkit/core';
import { Major, mark, nextMajor, seek } from '@cborkit/core/kit';
import { type ChoiceType, type Integer, leavesOf, type Type } from '../model.js';
import { isInteger } from '../values.js';
import { matcherOf } from './matchers.js';
import { type Matcher, noMatch, type Run } from './run.js';

const { Unsigned, Negative, Bytes, Text, Tag, Simple } = Major;
const allMajors = [Unsigned, Negative, Bytes, Text, Major.Array, Major.Map, Tag, Simple];

/** The major types of the items that a type can match. It may list too many. */
export function majorsOf(type: Type): readonly Major[] {
  switch (type.kind) {
    case 'int':
      return [Unsigned, Negative];
    case 'literal':
      if (isInteger(type.value)) return [type.value < 0 ? Negative : Unsigned];
      return [typeof type.value === 'string' ? Text : type.value instanceof Uint8Array ? Bytes : Simple];
    case 'text':
      return [Text];
    case 'bytes':
    case 'embedded':
      return [Bytes];
    case 'array':
      return [Major.Array];
    case 'map':
      return [Major.Map];
    case 'tag':
    case 'boxed':
    case 'bignum':
      return [Tag];
    case 'float':
    case 'simple':
      return [Simple];
    default:
      return allMajors;
  }
}

const tagOf = (type: Type): Integer | undefined =>
  type.kind === 'boxed' || type.kind === 'bignum'
    ? type.tag
    : type.kind === 'tag' && type.min === type.max
      ? type.min
      : undefined;

/** The alternatives of a choice that can start with an item's major type, or with the next item's tag. */
export interface Candidates<Option> {
  readonly byMajor: readonly (readonly Option[])[];
  readonly forTag: (reader: Reader) => readonly Option[];
}

/** There is one of `all` for each leaf. */
export function candidatesOf<Option>(leaves: readonly Type[], all: readonly Option[]): Candidates<Option> {
  const only = (test: (leaf: Type) => boolean) => all.filter((_, index) => test(leaves[index]));
  const takesOtherTags = (leaf: Type) => tagOf(leaf) === undefined && majorsOf(leaf).includes(Tag);
  const byMajor = allMajors.map((major) =>
    only(major === Tag ? takesOtherTags : (leaf) => majorsOf(leaf).includes(major)),
  );
  const byTag = new Map<Integer | undefined, Option[] | undefined>(
    leaves.map((leaf) => [tagOf(leaf), undefined]),
  );

  function forTag(reader: Reader): Option[] {
    const start = reader.offset;
    const tag = reader.exact(reader.head());
    seek(reader, start);
    let options = byTag.get(tag);
    if (!options && byTag.has(tag)) {
      options = only((leaf) => tagOf(leaf) === tag || takesOtherTags(leaf));
      byTag.set(tag, options);
    }
    return options ?? byMajor[Tag];
  }

  return { byMajor, forTag };
}

/** Fast, because it tries only the alternatives that can start as the next item does. */
export function choiceMatcher(type: ChoiceType): Matcher {
  const leaves = leavesOf(type);
  const all = leaves.map(matcherOf);
  const { byMajor, forTag } = candidatesOf(leaves, all);
  const constants = new Set(leaves.map((leaf) => (leaf.kind === 'literal' ? leaf.value : noMatch)));
  const isEnumerated = allMajors.map(
    (major) =>
      (major <= Negative || major === Text) &&
      byMajor[major].length > 1 &&
      leaves.every((leaf) => leaf.kind === 'literal' || !majorsOf(leaf).includes(major)),
  );

  return (run) => {
    const { reader, failure } = run;
    const start = reader.offset;
    const major = nextMajor(reader);
    if (isEnumerated[major] && !run.adapts) {
      // Fast, because a constant is looked up and not compared with each.
      const { memory } = reader;
      const value = major === Text ? reader.text() : reader.integer();
      run.passOver(start);
      run.release(memory);
      if (constants.has(value)) return value;
      seek(reader, start);
    }
    const matchers = major === Tag ? forTag(reader) : byMajor[major];
    let result: unknown;
    if (matchers.length === 1 && !run.adapts) result = matchers[0](run);
    else {
      result = firstOf(run, matchers);
      if (result === noMatch && run.adapts)
        result = firstOf(
          run,
          all.filter((match) => !matchers.includes(match)),
        );
    }
    if (result !== noMatch) {
      run.failure = failure;
      return result;
    }
    // If no alternative came past the head, the choice as a whole is what was expected.
    if (matchers.length === 1 && !run.adapts && run.failure?.types[0].kind !== 'literal') return noMatch;
    if (run.failure !== failure && run.failure?.progress === run.base + start) run.failure = failure;
    return run.fail('type', type, start);
  };
}

function firstOf(run: Run, matchers: readonly Matcher[]): unknown {
  const before = mark(run.reader);
  for (const match of matchers) {
    const result = match(run);
    if (result !== noMatch) return result;
    run.steps++;
    run.rewind(before);
  }
  return noMatch;
}
