import { InvalidError, type Reader, TypeMismatchError } from '@cborkit/core';
import { Cost, Major } from '@cborkit/core/kit';
import { definitions, firstId, idCount, inlineRecord, isRecordTag } from './tags.js';

export type Key = string | number;

export const isKey = (key: unknown): key is Key => typeof key === 'string' || Number.isSafeInteger(key);

export interface Structure {
  readonly wireKeys: readonly Key[];
  /** The property that each key becomes. */
  readonly names: string[];
  /** The memory that it holds. */
  readonly cost: number;
}

/** What a record's tag stood for when it was first passed: where its values start, and how many there are. */
export type Header = [structure: Structure, start: number, count: number];

/** The structures in the order of their ids. It has no holes, which would show a polluted prototype. */
type Table = (Structure | undefined)[];

interface State {
  /** By where each tag's content starts, since a reader may come back after an id was defined again. */
  readonly headers: Map<number, Header>;
  /** The item's own copy of the sequence's table, once it has added a structure. */
  table: Table | undefined;
  /** The memory that all this holds. Skipping would refund a charge, so it is counted here. */
  held: number;
}

export function stateOf({ context }: Reader): State {
  context.records ??= {
    headers: new Map(),
    table: undefined,
    held: 0,
  };
  return context.records as State;
}

const tableOf = (reader: Reader) => reader.sequence.records as Table | undefined;

export function failRecord(reader: Reader, message = 'bad record'): never {
  reader.fail(InvalidError, 'bad-record', message);
}

function define(id: number, keys: readonly Key[], reader: Reader): Structure {
  const state = stateOf(reader);
  const names = keys.map((key) => `${reader.config.read.key?.(key, reader) ?? key}`);
  const cost = names.reduce((cost, name) => cost + Cost.Key + name.length * 4, Cost.Map);
  if (new Set(names).size < names.length) reader.fail(InvalidError, 'duplicate-key', 'duplicate map key');
  if (!state.table) {
    // The sequence's table is replaced and never changed, so that a stream can undo an item that fails.
    reader.sequence.records = state.table = tableOf(reader)?.slice() ?? Array(idCount).fill(undefined);
    for (const structure of state.table) if (structure) state.held += structure.cost;
  }
  state.held += cost;
  state.table[id - firstId] = { wireKeys: keys, names, cost };
  return state.table[id - firstId] as Structure;
}

function readKeys(reader: Reader): Key[] {
  const follow = reader.reference(true);
  if (follow) return follow(readKeys);
  const keys: Key[] = [];
  for (const count = reader.array(); reader.more(count, keys.length); ) {
    const key = reader.value();
    keys.push(isKey(key) ? key : failRecord(reader));
  }
  reader.leave();
  return keys;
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
      if (count < 0) failRecord(reader);
      id = reader.expect(Major.Unsigned);
      const end = id + (tag === inlineRecord ? 1 : count);
      if (id < firstId || end > firstId + idCount) failRecord(reader);
      for (let each = id; each < end; each++) define(each, readKeys(reader), reader);
    }
  } catch (error) {
    throw error instanceof TypeMismatchError ? failRecord(reader) : error;
  }
  const structure =
    tableOf(reader)?.at(id - firstId) ??
    define(
      id,
      saved.at(id - firstId) ?? failRecord(reader, `unknown record ${id}: are saved structures missing?`),
      reader,
    );
  if (count < 0 || (tag !== definitions && count > structure.names.length)) failRecord(reader);
  state.headers.set(offset, [structure, reader.offset, count]);
  state.held += Cost.Key;
  // This asks whether it fits, much faster than `memoryLeft`, which measures the heap.
  reader.charge(state.held);
  reader.charge(-state.held);
  Object.assign(reader, { offset, start, major, info, depth, items });
}
