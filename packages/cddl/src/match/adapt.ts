// With some codecs an item stands for one of another kind: it is under a transparent tag, it is a reference,
// text and bytes are exchanged, a float is reduced, or it came from JSON. Each of these is tried only after the plain way failed.

import {
  type Config,
  defineFacet,
  InvalidError,
  type Reader,
  type ReadItem,
  TypeMismatchError,
} from '@cborkit/core';
import { Major, mark, nextMajor } from '@cborkit/core/kit';
import { type Conversions, conversions } from '@cborkit/text-tags';
import type { Type } from '../model.js';
import { holds, isInteger } from '../values.js';
import { type Matcher, noMatch, type Run } from './run.js';

interface FromJson {
  bytes(reader: Reader): Uint8Array;
  integer(reader: Reader): number | bigint;
  content(reader: Reader, tag: number | bigint, read: ReadItem): unknown;
}

// Other packages' facets are reached by their keys, so that generated modules do not bundle those packages.
const facetOf = <Value>(config: Config, name: string) =>
  config.facet(
    defineFacet<Value, Value | undefined>({
      name,
      key: Symbol.for(`cborkit.${name}`),
      combine: (all) => all.at(-1),
    }),
  );

/** The ways in which a codec lets one kind of item stand for another. */
export interface Adaptations extends Conversions {
  readonly json: FromJson | undefined;
  /** Whether a whole float may come as an integer. */
  readonly reducesFloats: boolean;
  /** Whether only tags and floats are affected, and reading an item twice does no harm. */
  readonly keepsPlainItems: boolean;
}

const known = /* @__PURE__ */ new WeakMap<Config, Adaptations | undefined>();

/** `undefined` for a codec that has none, which is matched faster. */
export function adaptationsOf(config: Config): Adaptations | undefined {
  if (!known.has(config)) {
    const { read, tags, unknownTags } = config;
    const { textAsBytes, bytesAsText } = config.facet(conversions);
    const json = facetOf<FromJson>(config, 'fromJson');
    const reducesFloats = !!(json || facetOf(config, 'reducesFloats'));
    const hasTransparentTags = unknownTags === 'unwrap' || [...tags.values()].some((entry) => !entry.read);
    const keepsPlainItems = !(read.reference || textAsBytes || bytesAsText || json);
    const adapts = hasTransparentTags || reducesFloats || !keepsPlainItems;
    known.set(
      config,
      adapts ? { textAsBytes, bytesAsText, json, reducesFloats, keepsPlainItems } : undefined,
    );
  }
  return known.get(config);
}

/** Matches the next item, which is not of the kind that `match` reads. */
export function mismatch(run: Run, type: Type, match: Matcher): unknown {
  const { reader } = run;
  const start = reader.offset;
  if (!run.adapts) return run.fail('type', type, start);
  if (nextMajor(reader) === Major.Tag) {
    const follow = reader.reference();
    if (follow) return follow(() => match(run));
    const tag = reader.tag();
    const entry = reader.config.tags.get(tag);
    const isTransparent = entry ? !entry.read : reader.config.unknownTags === 'unwrap';
    return isTransparent ? reader.content(tag, () => match(run)) : run.fail('type', type, start);
  }
  const value = convert(run, type);
  return value !== noMatch && holds(type, value) ? value : run.fail('type', type, start);
}

/** Whether a byte string here must be read with the codec's hook. One directly under a tag never is. */
export const convertsBytes = (run: Run): boolean =>
  !!run.adapts?.textAsBytes && run.contentStart !== run.base + run.reader.offset;

/** The next item as the kind of scalar that a type holds, if the codec can make it that. */
export function convert(run: Run, type: Type): unknown {
  const read = converterFor(run, type);
  if (!read) return noMatch;
  const before = mark(run.reader);
  try {
    const value = read(run.reader);
    run.passOver(before.offset);
    return value;
  } catch (error) {
    if (!(error instanceof TypeMismatchError || error instanceof InvalidError)) throw error;
    run.rewind(before);
    return noMatch;
  }
}

function converterFor(run: Run, type: Type): ReadItem | undefined {
  const { reader } = run;
  const major = nextMajor(reader);
  const { json, reducesFloats, bytesAsText, textAsBytes } = run.adapts as Adaptations;
  const constant = type.kind === 'literal' ? type.value : undefined;
  if (type.kind === 'text' || typeof constant === 'string')
    return major === Major.Bytes ? bytesAsText : undefined;
  if (
    type.kind === 'bytes' ||
    type.kind === 'bits' ||
    type.kind === 'embedded' ||
    constant instanceof Uint8Array
  ) {
    if (major === Major.Text) return json?.bytes ?? textAsBytes;
    return major === Major.Bytes ? textAsBytes : undefined;
  }
  if (type.kind === 'float') return reducesFloats && major <= Major.Negative ? readWholeFloat : undefined;
  if (!json) return undefined;
  if (major <= Major.Negative) return type.kind === 'bignum' ? readInteger : undefined;
  const isWhole = type.kind === 'int' || type.kind === 'bignum' || isInteger(constant);
  return major === Major.Text && isWhole ? json.integer : undefined;
}

const readInteger: ReadItem = (reader) => reader.integer();

/** An integer that no float holds exactly stays a bigint, which no float type takes. */
function readWholeFloat(reader: Reader): unknown {
  const value = reader.integer();
  return BigInt(Number(value)) === value ? Number(value) : value;
}
