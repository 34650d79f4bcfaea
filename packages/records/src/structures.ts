import { InvalidError, type Reader, TypeMismatchError, type Writer } from '@cborkit/core';
import { blankObject, Cost, Major, memoryLeft, nextMajor } from '@cborkit/core/kit';
import { definitions, firstId, idCount, inlineRecord, isRecordTag } from './tags.js';

export type Key = string | number;

export interface Structure {
  readonly keys: readonly Key[];
  /** The property that each key becomes. */
  readonly names: string[];
  /** The memory that it holds. */
  readonly cost: number;
}

/** What a record's tag stood for when it was first passed: where its values start, and how many there are. */
export type Header = [structure: Structure, start: number, count: number];

export type Table = Map<number, Structure>;

interface State {
  /** By where each tag's content starts, since a reader may come back after an id was defined again. */
  readonly headers: Map<number, Header>;
  /** The item's own copy of the sequence's table, once it has defined a structure. */
  table?: Table;
  /** The memory that all this holds. Skipping would refund a charge, so it is counted here. */
  held: number;
  isDefining?: boolean;
  /** How many records are being read as values. */
  openRecords: number;
  /** Where records are spelled out as maps. */
  maps?: Writer;
}

export function stateOf({ context }: Reader): State {
  context.records ??= Object.assign(blankObject(), {
    headers: new Map(),
    held: 0,
    openRecords: 0,
  });
  return context.records as State;
}

export function failRecord(reader: Reader, message = 'bad record'): never {
  reader.fail(InvalidError, 'bad-record', message);
}

function structureOf(keys: readonly Key[], reader: Reader): Structure {
  const names = keys.map((key) => `${reader.config.read.key?.(key, reader) ?? key}`);
  if (new Set(names).size < names.length) reader.fail(InvalidError, 'duplicate-key', 'duplicate map key');
  return { keys, names, cost: names.reduce((cost, name) => cost + Cost.Key + name.length * 4, Cost.Map) };
}

function readKeys(reader: Reader): Key[] {
  const follow = reader.reference(true);
  if (follow) return follow(readKeys);
  const keys: Key[] = [];
  for (const count = reader.array(); reader.more(count, keys.length); ) {
    keys.push(nextMajor(reader) < Major.Bytes ? (reader.integer() as number) : reader.text());
  }
  reader.leave();
  return keys;
}

/** Reads the id and the keys that start a tag's array, and gives the id. */
function define(count: number, state: State, reader: Reader): number {
  const first = reader.integer() as number;
  if (state.isDefining || first < firstId || first > firstId + idCount - count) failRecord(reader);
  if (!state.table) {
    // The sequence's table is replaced and never changed, so that a stream can undo an item that fails.
    state.table = new Map(reader.sequence.records as Table);
    for (const { cost } of state.table.values()) state.held += cost;
  }
  state.isDefining = true;
  for (let id = first; id < first + count; id++) {
    const structure = structureOf(readKeys(reader), reader);
    state.table.set(id, structure);
    state.held += structure.cost;
  }
  state.isDefining = false;
  reader.sequence.records = state.table;
  return first;
}

/** Reads ahead from a record's tag to its values. As a `checkHead` hook, it sees skipped records too. */
export function noteHeader(tag: number, reader: Reader, saved: readonly (readonly Key[])[]): void {
  if (reader.major !== Major.Tag || !isRecordTag(tag)) return;
  const state = stateOf(reader);
  const { offset, start, major, info, depth, items } = reader;
  if (state.headers.has(offset)) return;
  let id = tag;
  let count: number;
  try {
    count = reader.array();
    if (tag < firstId) {
      count -= 2;
      if (count >= 0) id = define(tag === inlineRecord ? 1 : count, state, reader);
    }
  } catch (error) {
    throw error instanceof TypeMismatchError ? failRecord(reader) : error;
  }
  if (count < 0) failRecord(reader);
  const structure =
    (state.table ?? (reader.sequence.records as Table | undefined))?.get(id) ??
    structureOf(
      tag === definitions
        ? []
        : (saved.at(id - firstId) ??
            failRecord(reader, `record ${id} is unknown: are saved structures missing?`)),
      reader,
    );
  if (tag !== definitions && count > structure.keys.length) failRecord(reader);
  state.headers.set(offset, [structure, reader.offset, count]);
  state.held += Cost.Key;
  if (state.held > memoryLeft(reader)) reader.failLimit('maxMemory');
  Object.assign(reader, { offset, start, major, info, depth, items });
}
