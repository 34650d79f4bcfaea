import type { Config, Reader, ReadItem } from '@cborkit/core';
import { lookAhead, Major, mark, nextMajor, rewind, seek } from '@cborkit/core/kit';
import { conversions, fromJson, spelling } from '../facets.js';
import { isRounded } from '../grade.js';
import { describe, failFound, failItem } from '../mismatch.js';
import type { Binder, Kind, Node, Place } from '../node.js';
import { isMapTag, isNumberTag, isNumeric, isTransparent } from '../other.js';
import { type Options, readFirst } from './attempts.js';
import { type Candidate, type Choose, discriminate, failAmbiguous } from './discriminant.js';
import { areDisjoint, isOpaque, kindOf, lacksKeyOf } from './overlap.js';
import { followingReferences } from './references.js';
import { memoName } from './skip.js';
import { wiresOf } from './wires.js';

const nestingKinds: readonly Kind[] = ['bytes', 'array', 'map', 'tag'];

const primitiveKinds: readonly Kind[] = ['integer', 'float', 'text', 'simple'];

/** Candidates for a scalar, and how to read it so that they can judge it. */
type Probe = readonly [candidates: readonly Candidate[], read: ReadItem | undefined];

/** Reads an item with the member that its kind, tag, value or discriminant calls for. */
export function unionReader(node: Node, members: readonly Node[], binder: Binder, place: Place): ReadItem {
  const candidates = members.flatMap((member) => wiresOf(member).map((wire) => ({ wire, member })));
  const choices = choicesByKind(node, candidates, binder.config);
  const tryInTurn = (reads: ReadItem[], lastResort: number): ReadItem => {
    const options: Options = { node, reads, lastResort };
    return reads.length === 1 ? reads[0] : (reader) => readFirst(reader, options);
  };
  const reads = new Map(
    members.map((member) => {
      const inTurn = [member, ...standIns(member, members)].map((each) => binder.read(each, place));
      return [member, tryInTurn(inTurn, inTurn.length)];
    }),
  );
  const readerOf = (choice: Node | Choose): ReadItem =>
    typeof choice !== 'function'
      ? (reads.get(choice) as ReadItem)
      : (reader) => {
          const { context } = reader;
          const outerMemo = context[memoName];
          const before = mark(reader);
          const member = choice(reader);
          rewind(reader, before);
          const value = (reads.get(member) as ReadItem)(reader);
          if (context[memoName] !== outerMemo) context[memoName] = outerMemo;
          return value;
        };
  const lastResort = choices.get('any');
  const readsByKind = new Map(
    Array.from(choices, ([kind, choice]) => {
      // Only reading such an item shows whether its member takes all of it.
      const mayGiveWay =
        lastResort &&
        nestingKinds.includes(kind) &&
        candidates.some(({ wire }) => (kind === 'tag' ? !isOpaque(wire) : wire.kinds?.includes(kind)));
      return [kind, mayGiveWay ? tryInTurn([readerOf(choice), readerOf(lastResort)], 1) : readerOf(choice)];
    }),
  );
  // Most kinds have one member, which the initial byte then leads to with no looking ahead.
  const table = Array.from({ length: 256 }, (_, initial) => readsByKind.get(kindOf(initial)) as ReadItem);
  return followingReferences(members, binder, (reader) => table[reader.peek()](reader));
}

/** The members that might keep all of a map or an array, where `member` would drop a part. */
function standIns(member: Node, members: readonly Node[]): Node[] {
  const mayKeep = (wire: Node, other: Node) =>
    wire.kinds?.some((kind) => (kind === 'map' || kind === 'array') && other.kinds?.includes(kind)) &&
    !areDisjoint(wire, other) &&
    !lacksKeyOf(other, wire);
  const wires = wiresOf(member);
  return members.filter(
    (other) => other !== member && wiresOf(other).some((each) => wires.some((wire) => mayKeep(wire, each))),
  );
}

/** For each kind of item: its only member, or how to choose one. */
function choicesByKind(node: Node, all: readonly Candidate[], config: Config): Map<Kind, Node | Choose> {
  const ofKind = (kind: Kind) => all.filter(({ wire }) => wire.kinds?.includes(kind));
  const opaque = ofKind('any');
  const fail: Choose = (reader) =>
    (fromJson(reader.config) && memberForJson(all, kindOf(reader.peek()))) || failItem(reader, node.expected);
  const chooseOpaque = opaque.length ? byScalar([[opaque, readValue]]) : undefined;

  function byScalar(probes: readonly Probe[], fallback?: Node | Choose): Node | Choose {
    const usable = probes.filter(([candidates, read]) => candidates.length && read);
    const members = new Set(usable.flatMap(([candidates]) => candidates.map(({ member }) => member)));
    if (!members.size) return fallback ?? fail;
    if (members.size === 1 && !fallback) return [...members][0];
    return (reader) => {
      const start = reader.offset;
      let value: unknown;
      let rounding: Node | undefined;
      for (const [candidates, read] of usable) {
        value = lookAhead(reader, read as ReadItem);
        for (const { wire, member } of candidates) {
          if (wire.structure?.is !== 'float' && wire.structure?.is !== 'number') {
            if ((wire.admits ?? wire.accepts)(value)) return member;
          } else if (typeof value === 'number' || typeof value === 'bigint') {
            if (!isRounded(value, wire.structure.is === 'float' ? wire.structure.width : 64)) return member;
            rounding ??= member;
          }
        }
      }
      if (rounding)
        return opaque.find(({ wire }) => (wire.admits ?? wire.accepts)(value))?.member ?? rounding;
      return fallback ? resolve(fallback, reader) : failFound(reader, node.expected, describe(value), start);
    };
  }

  function byDiscriminant(kind: 'array' | 'map'): Node | Choose | undefined {
    const candidates = ofKind(kind);
    if (candidates.every(({ member }) => member === candidates[0].member)) return candidates[0]?.member;
    return discriminate(candidates, kind === 'map');
  }

  const tags = new Map<unknown, Node>();
  for (const { wire, member } of ofKind('tag')) {
    const tag = wire.structure?.is === 'tagged' && wire.structure.tag;
    if ((tags.get(tag) ?? member) !== member) failAmbiguous(`tag ${tag}`);
    tags.set(tag, member);
  }
  const byTag: Choose = (reader) => {
    const start = reader.offset;
    const tag = reader.tag();
    const member = tags.get(tag);
    if (member) return member;
    if (isTransparent(config, tag)) {
      const isBytes = marksBytes?.(tag) && nextMajor(reader) === Major.Bytes;
      return reader.content(tag, isBytes ? () => resolve(bytesFirst, reader) : chooseAny);
    }
    const holdsMap = isMapTag(config, tag) && ofKind('map').length;
    const holdsNumber = isNumberTag(config, tag) && numbers.length;
    seek(reader, start);
    if (!holdsMap && !holdsNumber) return resolve(chooseOpaque ?? fail, reader);
    // A member that takes the codec's own value keeps the tag too, so it comes first.
    const value = opaque.length && lookAhead(reader, readValue);
    const keeper = opaque.find(({ wire }) => (wire.admits ?? wire.accepts)(value));
    return keeper?.member ?? (holdsMap ? reader.content(reader.tag(), chooseAny) : resolve(byNumber, reader));
  };
  const chooseAny: Choose = (reader) => resolve(choices.get(kindOf(reader.peek())) as Node | Choose, reader);

  const { bytesAsText, textAsBytes, fixedBytes: writesArrays } = conversions(config);
  const numbers = all.filter(({ wire }) => isNumeric(wire));
  const byNumber = byScalar([[numbers, readValue]]);
  const fixedBytes = ofKind('bytes').filter(
    ({ wire: { structure } }) => structure?.is === 'bytes' && structure.length !== undefined,
  );
  const primitives = all.filter(({ wire }) => wire.kinds?.some((kind) => primitiveKinds.includes(kind)));
  const scalar = (...probes: Probe[]) => byScalar(probes, chooseOpaque);
  const asBytes: Probe = [ofKind('bytes'), readBytes];
  const asText: Probe = [ofKind('text'), bytesAsText];
  const bytesFirst = scalar(asBytes, asText);
  const marksBytes = asBytes[0].length && asText[0].length ? bytesMarker(config) : undefined;
  const choices = new Map<Kind, Node | Choose>([
    ['integer', scalar([ofKind('integer'), readInteger], [ofKind('float'), readInteger])],
    ['float', scalar([ofKind('float'), readFloat])],
    ['bytes', marksBytes ? scalar(asText, asBytes) : bytesFirst],
    ['text', scalar([ofKind('text'), readText], [ofKind('bytes'), textAsBytes])],
    ['array', byDiscriminant('array') ?? scalar([fixedBytes, writesArrays && readAsBytes])],
    ['map', byDiscriminant('map') ?? chooseOpaque ?? fail],
    ['tag', byTag],
    ['simple', scalar([config.simples.some(Boolean) ? primitives : ofKind('simple'), readValue])],
  ]);
  if (chooseOpaque) choices.set('any', chooseOpaque);
  return choices;
}

const encodingTags = { base64url: 21, base64: 22, base16: 23 };

/** Where a codec writes text as byte strings too: whether a tag is the one that marks real bytes. */
function bytesMarker(config: Config): ((tag: number | bigint) => boolean) | undefined {
  const { write } = config;
  const known = spelling(config);
  // A codec that says nothing of its spelling, but writes text its own way and reads it from bytes, is taken for one.
  if (!conversions(config).bytesAsText || !(known ? known.stringsAsBytes : write.text)) return undefined;
  const encoding = known?.encodeBytesAs;
  if (encoding) return (tag) => tag === encodingTags[encoding];
  return !known && write.bytes ? () => true : failAmbiguous('a byte string');
}

/** The only member whose items turn into the given kind on their way through JSON. */
function memberForJson(candidates: readonly Candidate[], kind: Kind): Node | undefined {
  const becomesKind = ({ kinds = [], structure }: Node, depth: number): boolean =>
    structure?.is === 'tagged'
      ? depth < 4 && wiresOf(structure.inner).some((wire) => becomesKind(wire, depth + 1))
      : kinds.some((own) => own === kind || own === 'any' || jsonKindOf(own) === kind);
  const found = candidates.filter(({ wire }) => becomesKind(wire, 0));
  // Bytes always become text, and integers only as keys or when huge.
  const likely = found.filter(({ wire }) => kind !== 'text' || wire.kinds?.[0] !== 'integer');
  const members = new Set((likely.length ? likely : found).map(({ member }) => member));
  return members.size === 1 ? [...members][0] : undefined;
}

const jsonKindOf = (kind: Kind): Kind =>
  kind === 'bytes' || kind === 'integer' ? 'text' : kind === 'float' ? 'integer' : kind;

const resolve = (choice: Node | Choose, reader: Reader): Node =>
  typeof choice === 'function' ? choice(reader) : choice;

const readInteger: ReadItem = (reader) => reader.integer();
const readFloat: ReadItem = (reader) => reader.float();
const readBytes: ReadItem = (reader) => reader.bytes(true);
const readText: ReadItem = (reader) => reader.text();
const readValue: ReadItem = (reader) => reader.value();

function readAsBytes(reader: Reader): unknown {
  const array = reader.value() as number[];
  return array.every((byte) => typeof byte === 'number' && byte === (byte & 255))
    ? new Uint8Array(array)
    : array;
}
