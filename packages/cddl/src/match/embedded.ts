import { encode, InvalidError, MalformedError, readEmbedded } from '@cborkit/core';
import { Cost, Initial, Major, mark, nextMajor, rewind, seek } from '@cborkit/core/kit';
import type { EmbeddedType } from '../model.js';
import { withReader } from '../readers.js';
import { adaptationsOf, convert, convertsBytes, mismatch } from './adapt.js';
import { type Matcher, noMatch, type Run } from './run.js';

// The bytes are copied again at every level, so beyond this depth they count as items.
const freeCopyDepth = 16;
const indefiniteArray = (Major.Array << 5) | 31;

/** Matches the content of a byte string. Content that is not CBOR is a mismatch, since bytes may hold anything. */
export function embeddedMatcher(type: EmbeddedType, content: Matcher): Matcher {
  return function self(run) {
    const { reader, base, sequenceStart, failure } = run;
    const before = mark(reader);
    const start = reader.offset;
    const major = nextMajor(reader);
    const isPlain = major === Major.Bytes && !convertsBytes(run);
    if (!isPlain && (!run.adapts || major === Major.Tag)) return mismatch(run, type, self);
    const isInPlace = isPlain && reader.peek() !== Initial.ChunkedBytes;
    const bytes = isPlain ? reader.bytes(run.builds ? undefined : true) : convert(run, type);
    if (!(bytes instanceof Uint8Array) || !(bytes.length || type.isSequence))
      return run.fail('type', type, start);
    const end = reader.offset;
    // A copy gets the offsets that it would have without its chunk heads, which no other item has.
    run.base = base + (isInPlace ? end - bytes.length : start + 1) - Number(type.isSequence);
    let value: unknown;
    let fault: string | undefined;
    try {
      if (type.isSequence) {
        run.sequenceStart = run.base;
        run.sequenceStarts = (run.sequenceStarts ?? new Set<number>()).add(run.base + 1);
        value = matchCopy(run, asArray(bytes), content);
      } else if (isInPlace && run.adapts?.keepsPlainItems !== false) {
        seek(reader, start);
        value = matchWhole(run, content);
      } else value = matchCopy(run, bytes, content);
    } catch (error) {
      if (!(error instanceof InvalidError || error instanceof MalformedError) || error.code === 'hook-failed')
        throw error;
      fault = error.message;
      run.thrownAt = undefined;
      // An exception takes as long as many steps.
      run.steps += 100;
    } finally {
      run.base = base;
      run.sequenceStart = sequenceStart;
    }
    if (fault !== undefined) return run.fail('embedded', type, start, end - 0.5, fault);
    if (value === noMatch) {
      if (!isInPlace && run.failure && run.failure !== failure) run.failure.offset = base + start;
      return noMatch;
    }
    run.passOver(start);
    run.release(before.memory);
    if (!run.builds) return undefined;
    reader.charge(Cost.Container);
    return { value, bytes };
  };
}

function matchWhole(run: Run, content: Matcher): unknown {
  // An exception leaves these as they were where it arose.
  const { builds, index, count, arrayStart, arrayType } = run;
  try {
    return readEmbedded(run.reader, (reader) => {
      const value = content(run);
      // What follows a mismatch must not be taken for trailing bytes.
      if (value === noMatch) seek(reader, reader.input.length);
      return value;
    });
  } finally {
    run.builds = builds;
    run.index = index;
    run.count = count;
    run.arrayStart = arrayStart;
    run.arrayType = arrayType;
  }
}

/** Matches bytes that are not in the input, under what is left of the limits. */
function matchCopy(run: Run, bytes: Uint8Array, content: Matcher): unknown {
  const { reader: outer, adapts } = run;
  outer.charge(bytes.length);
  return withReader(run.config, encode(bytes), (reader) => {
    const items = outer.items + (outer.depth > freeCopyDepth ? bytes.length : 0);
    rewind(reader, { ...mark(reader), depth: outer.depth, items, memory: outer.memory });
    run.reader = reader;
    run.adapts = adaptationsOf(run.config);
    try {
      return matchWhole(run, content);
    } finally {
      run.reader = outer;
      run.adapts = adapts;
      rewind(outer, { ...mark(outer), items: reader.items, memory: reader.memory });
    }
  });
}

function asArray(items: Uint8Array): Uint8Array {
  const array = new Uint8Array(items.length + 2);
  array[0] = indefiniteArray;
  array.set(items, 1);
  array[items.length + 1] = Initial.Break;
  return array;
}
