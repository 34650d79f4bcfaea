// Members are tried one after another. As in a packrat parser, the outcome for a large item is
// remembered, so that a member that fails late does not make the next one repeat the work below it.
import { CborError, LimitError, type Reader, type ReadItem, TypeMismatchError } from '@cborkit/core';
import { failItem } from '../mismatch.js';
import type { Node } from '../node.js';
import { abandon, type Trial, trials } from '../trial.js';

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
  isOpen: boolean;
  count: number;
  maxCount: number;
  /** Keyed by buffer, then node, then position, so that embedded CBOR is covered too. */
  outcomes: Map<unknown, Map<Node, Map<number, Outcome>>> | undefined;
}

// Below this many bytes and attempts, reading an item again is cheaper than remembering it.
const memoCost = 32;
const attemptsPerByte = 256;

/** Reads with the first of `reads` that loses nothing, or else with the first that fits. */
export function readFirst(reader: Reader, node: Node, reads: readonly ReadItem[]): unknown {
  let state = trials.get(reader) as Attempts | undefined;
  if (!state) {
    state = {
      isCaught: false,
      isExact: false,
      wasLoss: false,
      isOpen: false,
      count: 0,
      maxCount: 0,
      outcomes: undefined,
    };
    trials.set(reader, state);
  }
  if (state.isOpen) return settle(reader, state, node, reads);
  state.isOpen = true;
  state.count = 0;
  state.maxCount = (reader.input.length + 256) * attemptsPerByte;
  try {
    return settle(reader, state, node, reads);
  } finally {
    state.isOpen = state.isCaught = state.isExact = false;
    state.outcomes = undefined;
  }
}

function settle(reader: Reader, state: Attempts, node: Node, reads: readonly ReadItem[]): unknown {
  let outcome = recall(reader, state, node, reads, true);
  if (!outcome.isRead && outcome.wasLoss && !state.isExact)
    outcome = recall(reader, state, node, reads, false);
  if (outcome.isRead || state.isCaught) {
    reader.offset += outcome.length;
    reader.items += outcome.items;
    state.wasLoss = outcome.wasLoss;
    return outcome.isRead ? outcome.value : abandon();
  }
  // Run again outside a trial, the member that got furthest says what is wrong and where.
  return outcome.read ? outcome.read(reader) : failItem(reader, node.expected);
}

function recall(
  reader: Reader,
  state: Attempts,
  node: Node,
  reads: readonly ReadItem[],
  isExact: boolean,
): Outcome {
  const { input, offset } = reader;
  const known = state.outcomes
    ?.get(input.buffer)
    ?.get(node)
    ?.get((input.byteOffset + offset) * 2 + +isExact);
  if (known) return known;
  const { count } = state;
  const outcome = tryEach(reader, state, reads, isExact);
  if (state.isCaught && state.count - count + outcome.length >= memoCost) {
    state.outcomes ??= new Map();
    mapAt(mapAt(state.outcomes, input.buffer), node).set((input.byteOffset + offset) * 2 + +isExact, outcome);
  }
  return outcome;
}

export function mapAt<Key, InnerKey, Value>(
  maps: Map<Key, Map<InnerKey, Value>>,
  key: Key,
): Map<InnerKey, Value> {
  if (!maps.has(key)) maps.set(key, new Map());
  return maps.get(key) as Map<InnerKey, Value>;
}

/** Leaves the reader where it was. */
function tryEach(reader: Reader, state: Attempts, reads: readonly ReadItem[], isExact: boolean): Outcome {
  const { offset, depth, items } = reader;
  const { isCaught, isExact: wasExact } = state;
  const outcome: Outcome = {
    read: undefined,
    isRead: false,
    wasLoss: false,
    value: undefined,
    length: 0,
    items: 0,
  };
  for (let index = 0; index < reads.length && !outcome.isRead; index++) {
    if (++state.count > state.maxCount)
      reader.fail(LimitError, 'max-attempts', 'too many members were tried');
    const context = { ...reader.context };
    state.isCaught = true;
    state.isExact = isExact;
    state.wasLoss = false;
    try {
      outcome.value = reads[index](reader);
      outcome.isRead = true;
      outcome.items = reader.items - items;
    } catch (error) {
      if (!isMisfit(error)) throw error;
      outcome.wasLoss ||= state.wasLoss;
      reader.context = context;
    } finally {
      state.isCaught = isCaught;
      state.isExact = wasExact;
    }
    if (outcome.isRead || (reader.offset - offset > outcome.length && reader.start > offset)) {
      outcome.read = reads[index];
      outcome.length = reader.offset - offset;
    }
    reader.offset = offset;
    reader.depth = depth;
    reader.items = items;
  }
  return outcome;
}

const isMisfit = (error: unknown) =>
  error instanceof TypeMismatchError || (error instanceof CborError && error.code === 'bad-embedded');
