// Members are tried one after another. As in a packrat parser, the outcome for a large item is
// remembered, so that a member that fails late does not make the next one repeat the work below it.
import { CborError, LimitError, type Reader, type ReadItem, TypeMismatchError } from '@cborkit/core';
import { blankObject, Cost, Major, nextMajor, refund, rewind } from '@cborkit/core/kit';
import { failItem } from '../mismatch.js';
import type { Node } from '../node.js';
import { mapAt } from '../objects.js';
import { abandon, during, type Trial, trialOf } from '../trial.js';

/** The members to try on one item. */
export interface Options {
  readonly node: Node;
  readonly reads: readonly ReadItem[];
  /**
   * Set by a union, whose first member is the one that the item calls for. If that does not fit at all,
   * only the members from this index on are tried, and the first says what is wrong.
   */
  readonly lastResort: number | undefined;
}

interface Outcome {
  /** The member that read the item, or else the one that got furthest. */
  read: ReadItem | undefined;
  isRead: boolean;
  wasLoss: boolean;
  value: unknown;
  /** How many bytes that member passed. */
  length: number;
  items: number;
}

interface Attempts extends Trial {
  /** How many bytes the attempts have passed, with one more for each attempt. */
  work: number;
  /** The most members that were on offer for one item. */
  breadth: number;
  /** The bytes that nested unions have passed, and counted, in the current attempt. */
  counted: number;
  readonly inputLength: number;
  /** How many outcomes are remembered. What they hold stays charged to `maxMemory`. */
  remembered: number;
  /** Keyed by buffer, then options, then position, so that embedded CBOR is covered too. */
  outcomes: Map<unknown, Map<Options, Map<number, Outcome>>> | undefined;
}

// Below this much work, reading an item again is cheaper than remembering it.
const memoCost = 32;

/** Reads with the first member that loses nothing, or else with the first that fits. */
export function readFirst(reader: Reader, options: Options): unknown {
  const open = trialOf(reader) as Attempts | undefined;
  if (open) return settle(open, options);
  const state: Attempts = {
    reader,
    isCaught: false,
    isExact: false,
    wasLoss: false,
    work: 0,
    breadth: 0,
    counted: 0,
    inputLength: reader.input.length,
    remembered: 0,
    outcomes: undefined,
  };
  return during(state, () => settle(state, options));
}

function settle(state: Attempts, options: Options): unknown {
  const { reader } = state;
  let outcome = recall(state, options, true);
  if (!outcome.isRead && outcome.wasLoss && !state.isExact) outcome = recall(state, options, false);
  if (outcome.isRead || state.isCaught) {
    const { offset, depth, items, memory } = reader;
    rewind(reader, {
      start: offset,
      offset: offset + outcome.length,
      depth,
      items: items + outcome.items,
      memory,
    });
    state.counted += outcome.length;
    state.wasLoss = outcome.wasLoss;
    return outcome.isRead ? outcome.value : abandon();
  }
  // Run again outside a trial, the member that got furthest says what is wrong and where.
  const read = options.lastResort ? options.reads[0] : outcome.read;
  return read ? read(reader) : failItem(reader, options.node.expected);
}

function recall(state: Attempts, options: Options, isExact: boolean): Outcome {
  const { input, offset } = state.reader;
  const place = () => (input.byteOffset + offset) * 2 + +isExact;
  const known = state.outcomes?.get(input.buffer)?.get(options)?.get(place());
  if (known) return known;
  const { work } = state;
  const outcome = tryEach(state, options, isExact);
  if (state.isCaught && state.work - work >= memoCost) {
    state.reader.charge(Cost.Key + Cost.Instance);
    state.remembered++;
    state.outcomes ??= new Map();
    mapAt(mapAt(state.outcomes, input.buffer), options).set(place(), outcome);
  }
  return outcome;
}

/** Leaves the reader where it was, and the value that it finds charged. */
function tryEach(state: Attempts, { reads, lastResort }: Options, isExact: boolean): Outcome {
  const { reader, isCaught, isExact: wasExact, counted } = state;
  const { offset, depth, items, context } = reader;
  const isMap = nextMajor(reader) === Major.Map;
  const outcome: Outcome = {
    read: undefined,
    isRead: false,
    wasLoss: false,
    value: undefined,
    length: 0,
    items: 0,
  };
  state.breadth = Math.max(state.breadth, reads.length);
  for (let index = 0; index < reads.length && !outcome.isRead; index++) {
    if (index && lastResort && index < lastResort && !outcome.wasLoss) continue;
    const { memory } = reader;
    const { remembered } = state;
    const scopes = Object.assign(blankObject(), context);
    state.isCaught = true;
    state.isExact = isExact;
    state.wasLoss = false;
    state.counted = 0;
    try {
      outcome.value = reads[index](reader);
      outcome.isRead = true;
      outcome.items = reader.items - items;
    } catch (error) {
      if (!isMisfit(error, reader)) throw error;
      outcome.wasLoss ||= state.wasLoss;
      // The tags that were open when it failed have not closed their scopes.
      for (const name in context) if (typeof context[name] !== 'object') context[name] = scopes[name];
      if (state.remembered === remembered) refund(reader, memory);
    } finally {
      state.isCaught = isCaught;
      state.isExact = wasExact;
    }
    const length = reader.offset - offset;
    // A missing field is reported at the start of its map.
    if (outcome.isRead || (length > outcome.length && (isMap || reader.start > offset))) {
      outcome.read = reads[index];
      outcome.length = length;
    }
    spend(state, 1 + Math.max(length - state.counted, 0));
    rewind(reader, { offset, start: reader.start, depth, items, memory: reader.memory });
  }
  state.counted = counted;
  return outcome;
}

/** What is not remembered, such as `any()` at every level of a recursive schema, may only be read so often. */
function spend(state: Attempts, work: number): void {
  state.work += work;
  if (state.work > (state.inputLength + 65536) * (state.breadth + 2) * 4) {
    state.reader.fail(
      LimitError,
      'max-attempts',
      'the members of a union have read the input too many times',
    );
  }
}

/** Whether an error says that the item is not for this member, rather than that it is bad for any. */
function isMisfit(error: unknown, reader: Reader): boolean {
  if (error instanceof TypeMismatchError) return true;
  const code = error instanceof CborError && error.code;
  // These come from reading a string as what it might hold: an item, encoded bytes, or text.
  return (
    code === 'bad-embedded' ||
    code === 'bad-encoding' ||
    (code === 'invalid-utf8' && reader.major === Major.Bytes)
  );
}
