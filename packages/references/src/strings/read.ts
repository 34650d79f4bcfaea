import type { Extension, FacetInput, Reader, ReadItem } from '@cborkit/core';
import { Cost, Major, seek, wrapRead } from '@cborkit/core/kit';
import { enclosed, failReference, readAgain, type Tally } from '../follow.js';
import { namespace, stringRef } from '../tags.js';
import { plainReader, type Visit, walk } from '../walk.js';
import { isIndexed } from './length.js';

interface Target {
  readonly start: number;
  text: string | undefined;
}

interface State extends Tally {
  /** How far the input has been scanned. */
  offset: number;
  /** By where the index of each reference starts. */
  readonly targets: Map<number, Target | undefined>;
}

function stateOf(reader: Reader, offset = 0): State {
  reader.context.stringRefs ??= { offset, targets: new Map(), origin: offset, expansion: 0, furthest: 0 };
  return reader.context.stringRefs as State;
}

/**
 * Finds the string of every reference in an item. A pass of its own sees each string once and in wire
 * order, whatever the real reader skips, caches or reads twice.
 */
function scan(reader: Reader, state: State): void {
  const scanner = plainReader(reader.input, reader.config);
  let table: Target[] | undefined;
  const visit: Visit = (argument) => {
    const { major, start, offset } = scanner;
    if (major === Major.Tag && argument === namespace) {
      const outer = table;
      table = [];
      enclosed(scanner, () => walk(scanner, visit));
      table = outer;
      return true;
    }
    if (major === Major.Tag && argument === stringRef) {
      reader.charge(Cost.Key);
      const index = scanner.head();
      if (scanner.major === Major.Unsigned) state.targets.set(offset, table?.at(index));
      seek(scanner, offset);
    } else if (
      table &&
      (major === Major.Bytes || major === Major.Text) &&
      isIndexed(argument, table.length)
    ) {
      reader.charge(Cost.Box);
      table.push({ start, text: undefined });
    }
  };
  seek(scanner, state.offset);
  while (scanner.offset < reader.offset) walk(scanner, visit);
  state.offset = scanner.offset;
}

function targetOf(reader: Reader): Target {
  const state = stateOf(reader);
  if (state.offset < reader.offset) scan(reader, state);
  return state.targets.get(reader.offset) ?? failReference(reader);
}

export function reading(maxExpansion: number, ...provided: FacetInput[]): Omit<Extension, 'name'> {
  function follow<Value>(reader: Reader, read: ReadItem<Value>): Value {
    const { start } = targetOf(reader);
    reader.head();
    return readAgain(reader, start, read, stateOf(reader), maxExpansion);
  }

  function readString(reader: Reader): unknown {
    const target = targetOf(reader);
    if (target.text) {
      reader.head();
      return target.text;
    }
    const value = follow(reader, () => reader.value());
    // Text is shared. Bytes can be changed, so each reference gets its own.
    if (typeof value === 'string') target.text = value;
    return value;
  }

  return {
    tags: [
      { tag: namespace, context: 'stringNamespace' },
      { tag: stringRef, read: readString },
    ],
    provides: [
      ...provided,
      wrapRead({
        item: (next) => (reader, read) => {
          stateOf(reader, reader.offset);
          return next(reader, read);
        },
        reference: (next) => (reader, isOptional) => {
          const { offset } = reader;
          const tag = reader.head();
          seek(reader, offset);
          if (tag !== stringRef && tag !== namespace) return next(reader, isOptional);
          return (read) => (reader.tag() === stringRef ? follow : enclosed)(reader, read);
        },
      }),
    ],
  };
}
