import { CborError, type Config, createDecoder, type Path, Reader, TypeMismatchError } from '@cborkit/core';
import { Major, nextKind, nextMajor, printable, seek, skip } from '@cborkit/core/kit';
import { counted, describeType, describeTypes, describeValue } from '../describe.js';
import { type Rule, resolve } from '../model.js';
import { matchQuickly } from '../quick/match.js';
import { matcherOf } from './matchers.js';
import { type Failure, noMatch, Run } from './run.js';

interface Report {
  readonly code: 'type-mismatch' | 'missing-field' | 'unknown-field' | 'bad-embedded';
  readonly message: string;
}

// Explaining a failure must not run the codec's hooks a second time, or trip over its limits.
let plain: Config | undefined;
function readerOf(input: Uint8Array, offset: number): Reader {
  plain ??= createDecoder({ maps: 'map', duplicateKeys: 'last', invalidText: 'replace' }).config;
  const reader = new Reader(plain, input);
  seek(reader, offset);
  return reader;
}

/**
 * Matches the next item, or throws an error that has its path. Matchers keep no path while they run, which
 * is faster: it is found from the offset afterwards. `onFailure` learns what the schema expected.
 */
export function matchOrThrow(first: Run, rule: Rule, onFailure?: (failure: Failure) => void): unknown {
  const { reader, builds, labels, config } = first;
  let run = first;
  const start = reader.offset;
  const under = (path: Path, error: unknown) =>
    path.reduceRight((inner, key) => reader.under(key, inner), error);
  let value: unknown;
  try {
    value = matchQuickly(run, rule);
    if (value !== noMatch) return value;
    run = new Run(reader, builds, labels, config);
    value = matcherOf(rule)(run);
  } catch (error) {
    throw error instanceof CborError ? under(pathTo(run, start, run.thrownAt ?? reader.start), error) : error;
  }
  if (value !== noMatch) return value;
  const failure = run.failure as Failure;
  const { code, message } = reportOf(failure);
  onFailure?.(failure);
  reader.start = failure.offset;
  throw under(pathTo(run, start, failure.offset), new TypeMismatchError(message, { code }));
}

function reportOf(failure: Failure): Report {
  const { problem, types, detail } = failure;
  const report = (code: Report['code'], message: string) => ({ code, message });
  const expected = describeTypes(types);
  const found = describeItem(readerOf(failure.input, failure.start));
  switch (problem) {
    case 'type': {
      const kind = expected.includes('float') && /^-?\d+$/.test(found) ? 'the integer ' : '';
      return report('type-mismatch', `expected ${expected}, found ${kind}${found}`);
    }
    case 'embedded':
      return report('bad-embedded', `expected ${expected}, but ${detail}`);
    case 'extra-element':
      return report('type-mismatch', `expected the end of the array, found ${found}`);
    case 'extra-key':
      return report(
        'unknown-field',
        `unexpected key ${/^[-"\d]/.test(found) && !found.includes(' byte') ? found : `(${found})`}`,
      );
    case 'missing-element': {
      const name = detail === undefined || /^\d/.test(detail) ? '' : ` for ${printable(detail)}`;
      return report('missing-field', `expected ${expected}${name}, found the end of the array`);
    }
    default: {
      if (resolve(types[0]).kind === 'any')
        return report('missing-field', 'expected another member, found the end of the map');
      const key = describeType(types[0]);
      const name = detail === undefined || key === detail || key[0] === '"' ? '' : ` (${printable(detail)})`;
      return report(
        'missing-field',
        `expected ${detail === undefined ? 'a key that is' : 'the key'} ${key}${name}, found none`,
      );
    }
  }
}

function describeItem(reader: Reader): string {
  try {
    const kind = nextKind(reader);
    if (kind === 'tag') return `tag ${reader.tag()}`;
    if (kind === 'float') return `the float ${reader.float()}`;
    if (kind === 'simple') return `simple value ${reader.head()}`;
    if (kind !== 'array' && kind !== 'map')
      return describeValue(kind === 'bytes' ? reader.bytes(true) : reader.value());
    const count = reader.head();
    const size = count < 0 ? '' : ` of ${counted(count, kind === 'map' ? 'member' : 'element')}`;
    return `${kind === 'map' ? 'a map' : 'an array'}${size}`;
  } catch (error) {
    if (!(error instanceof CborError)) throw error;
    return 'bytes that are not CBOR';
  }
}

/** The keys and indexes that lead from the item at `start` to the one at `target`, through embedded CBOR too. */
function pathTo(run: Run, start: number, target: number): unknown[] {
  const reader = readerOf(run.reader.input, start);
  const path: unknown[] = [];
  const keyAt = (offset: number) => readerOf(reader.input, offset).value();

  function find(): boolean {
    const itemStart = reader.offset;
    if (itemStart >= target) return true;
    const major = nextMajor(reader);
    const count = reader.head();
    if (major === Major.Tag) return find();
    if (major === Major.Bytes && count > 0 && reader.offset + count > target) {
      const isSequence = run.sequenceStarts?.has(reader.offset) && reader.offset <= target;
      let index = 0;
      while (!find()) index++;
      if (isSequence) path.push(index);
      return true;
    }
    if (major !== Major.Array && major !== Major.Map) {
      seek(reader, itemStart);
      skip(reader);
      return false;
    }
    for (let index = 0; reader.more(count, index, major === Major.Map); index++) {
      const keyStart = reader.offset;
      if (major === Major.Map) skip(reader);
      if (reader.offset > target || find())
        return path.push(major === Major.Map ? keyAt(keyStart) : index) > 0;
    }
    return false;
  }

  try {
    find();
  } catch (error) {
    if (!(error instanceof CborError)) throw error;
    return [];
  }
  return path.reverse();
}
