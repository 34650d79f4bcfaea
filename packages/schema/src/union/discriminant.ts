import { type Reader, TypeMismatchError } from '@cborkit/core';
import { failAt, lookAhead, mark, rewind, seek } from '@cborkit/core/kit';
import { asJsonInteger } from '../facets.js';
import { fieldKey, hasKeyHooks, isPlainKey, notLiteral, readLiteral } from '../keys.js';
import { literalNode } from '../literals.js';
import { describe, failFound, failItem } from '../mismatch.js';
import type { Node } from '../node.js';
import { Spellings } from '../patterns.js';
import { failSchema } from '../schema.js';
import { skip } from './skip.js';
import { lengthsOf, pinnedAt, positionsOf } from './wires.js';

/** One way for a union to read an item: a node that meets the bytes, and the member it belongs to. */
export interface Candidate {
  readonly wire: Node;
  readonly member: Node;
}

/** Names the member for the next item, or fails. It may move the reader. */
export type Choose = (reader: Reader) => Node;

export function failAmbiguous(what: string): never {
  return failSchema(`union: nothing tells apart the members that read ${what}`, 'ambiguous-union');
}

/** Chooses among maps, or among arrays: by a literal field, else by a key or a length that only one has. */
export function discriminate(candidates: readonly Candidate[], isMap: boolean): Choose {
  const [{ member }] = candidates;
  if (candidates.every((candidate) => candidate.member === member)) return () => member;
  return (
    byLiteral(candidates, isMap) ??
    (isMap ? byOwnKey(candidates) : byLength(candidates)) ??
    failAmbiguous(isMap ? 'a map' : 'an array')
  );
}

function byLiteral(candidates: readonly Candidate[], isMap: boolean): Choose | undefined {
  const splits = candidates
    .flatMap(({ wire }) => positionsOf(wire).filter(({ key }) => pinnedAt(wire, key)))
    .filter(({ key }, index, all) => all.findIndex((other) => other.key === key) === index)
    .map(({ key, name }) => {
      const groups = new Map<unknown, Candidate[]>();
      const others: Candidate[] = [];
      for (const candidate of candidates) {
        const values = pinnedAt(candidate.wire, key);
        if (!values) others.push(candidate);
        for (const value of new Set(values)) groups.set(value, [...(groups.get(value) ?? []), candidate]);
      }
      return { key, name, groups, others };
    })
    .filter(({ groups }) => [...groups.values()].every((group) => group.length < candidates.length))
    .sort((a, b) => a.others.length - b.others.length);
  if (!splits.length) return undefined;
  const [{ key, name, groups, others }] = splits;
  const choices = new Map([...groups].map(([value, group]) => [value, discriminate(group, isMap)]));
  const chooseOther = others.length ? discriminate(others, isMap) : undefined;
  const { expected } = literalNode([...groups.keys()]);
  const keys = new Set([key]);
  // Fast where the discriminant comes first: its bytes, with those of its key, lead straight to the choice.
  const openings = new Spellings<Choose>();
  return (reader) => {
    const count = reader.peek() & 31;
    const contentStart = reader.offset + 1;
    const isShort = count > 0 && count < 24 && !hasKeyHooks(reader.config);
    const known = isShort && openings.find(reader, contentStart);
    if (known) return known.value(reader);
    const before = mark(reader);
    const isFound = isMap ? seekKey(reader, keys) !== undefined : seekIndex(reader, key as number);
    let choose: Choose | undefined;
    try {
      const valueStart = reader.offset;
      const value = isFound ? readLiteral(reader) : notLiteral;
      if (isShort && choices.has(value) && isOpening(reader, contentStart, valueStart, isMap && key)) {
        openings.learn(reader, contentStart, choices.get(value) as Choose);
      }
      choose = choices.get(value) ?? chooseOther;
      if (!choose && !isFound) {
        failAt(
          reader,
          before.offset,
          TypeMismatchError,
          'missing-field',
          `expected ${expected}, found no such field`,
        );
      }
      choose ??=
        value === notLiteral ? failItem(reader, expected) : failFound(reader, expected, describe(value));
    } catch (error) {
      throw reader.under(name, error);
    }
    rewind(reader, before);
    return choose(reader);
  };
}

/** Whether a plain literal was the first element, or the value of a first key that is plainly `key`. */
function isOpening(reader: Reader, contentStart: number, valueStart: number, key: unknown): boolean {
  const { input } = reader;
  if (!isPlainKey(input[valueStart]) || !isPlainKey(input[contentStart])) return false;
  if (key === false) return valueStart === contentStart;
  return lookAhead(reader, () => {
    seek(reader, contentStart);
    return readLiteral(reader) === key;
  });
}

function byOwnKey(candidates: readonly Candidate[]): Choose | undefined {
  const owners = new Map<unknown, Node>();
  for (const { wire, member } of candidates) {
    const foreign = candidates.flatMap((other) => (other.member === member ? [] : positionsOf(other.wire)));
    const own = positionsOf(wire).find(
      ({ key, isRequired }) => isRequired && !foreign.some((position) => position.key === key),
    );
    if (!own) return undefined;
    owners.set(own.key, member);
  }
  const keys = new Set(owners.keys());
  const expected = `a map with the key ${literalNode([...owners.keys()]).expected}`;
  return (reader) => {
    const start = reader.offset;
    const member = owners.get(seekKey(reader, keys));
    return member ?? failFound(reader, expected, 'a map without', start);
  };
}

function byLength(candidates: readonly Candidate[]): Choose | undefined {
  const ranges = candidates
    .map(({ wire, member }) => ({ member, lengths: lengthsOf(wire) }))
    .sort((a, b) => a.lengths[0] - b.lengths[0]);
  if (ranges.some(({ lengths }, at) => at && lengths[0] <= ranges[at - 1].lengths[1])) return undefined;
  return (reader) => {
    let length = reader.array();
    if (length < 0) for (length = 0; reader.more(-1, length); length++) skip(reader);
    // When none has this length, the nearest says so.
    return (ranges.find(({ lengths }) => length <= lengths[1]) ?? ranges[ranges.length - 1]).member;
  };
}

/** Opens a map and moves to the value of the first of `keys` in it. Returns that key, if there is one. */
function seekKey(reader: Reader, keys: ReadonlySet<unknown>): unknown {
  const count = reader.map();
  for (let index = 0; reader.more(count, index, true); index++) {
    const key = fieldKey(reader, readLiteral(reader), { keys, asInteger: asJsonInteger });
    if (keys.has(key)) return key;
    if (key === notLiteral) skip(reader);
    try {
      skip(reader);
    } catch (error) {
      throw key === notLiteral ? error : reader.under(key, error);
    }
  }
}

/** Opens an array and moves to an element. Returns whether there is one. */
function seekIndex(reader: Reader, wanted: number): boolean {
  const count = reader.array();
  for (let index = 0; reader.more(count, index); index++) {
    if (index === wanted) return true;
    skip(reader);
  }
  return false;
}
