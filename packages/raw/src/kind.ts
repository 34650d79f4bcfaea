import { asBytes, TypeMismatchError } from '@cborkit/core';
import { headSizes, readerOfHead } from './heads.js';

export type Kind =
  | 'uint'
  | 'nint'
  | 'bytes'
  | 'text'
  | 'array'
  | 'map'
  | 'tag'
  | 'bool'
  | 'null'
  | 'undefined'
  | 'simple'
  | 'float'
  | 'invalid';

export interface TagKind {
  /** The tag number, or `undefined` when there is no whole tag head. */
  readonly tag: number | bigint | undefined;
  /** The kind of the tag's content; `'invalid'` when there is no tag. */
  readonly kind: Kind;
}

const majorKinds = ['uint', 'nint', 'bytes', 'text', 'array', 'map', 'tag'] as const;
const simpleKinds = ['bool', 'bool', 'null', 'undefined'] as const;
const noTag: TagKind = /* @__PURE__ */ Object.freeze({ tag: undefined, kind: 'invalid' });
const maxKnownTags = 256;
const knownTags = /* @__PURE__ */ new Map<number | bigint, Partial<Record<Kind, TagKind>>>();

/** The kind of a head that is known to be good. */
export function kindOfInitial(initial: number): Exclude<Kind, 'invalid'> {
  if (initial < 0xe0) return majorKinds[initial >> 5];
  if (initial > 0xf8) return 'float';
  return initial < 0xf4 || initial === 0xf8 ? 'simple' : simpleKinds[initial - 0xf4];
}

function bytesOf(input: Uint8Array | ArrayBuffer): Uint8Array {
  const bytes = asBytes(input);
  if (!bytes) throw new TypeMismatchError('expected a Uint8Array', { code: 'not-bytes' });
  return bytes;
}

/** The kind of the item at `offset`, from its head alone. An empty, cut-off or reserved head is `'invalid'`. */
export function kindOf(input: Uint8Array | ArrayBuffer, offset = 0): Kind {
  const bytes = bytesOf(input);
  const initial = bytes[offset];
  const size = initial === undefined ? 0 : headSizes()[initial];
  if (!size || offset + size > bytes.length) return 'invalid';
  if (initial === 0xf8) {
    try {
      readerOfHead(bytes, offset).head();
    } catch {
      return 'invalid';
    }
  }
  return kindOfInitial(initial);
}

/** The number of the tag at `offset` and the kind of its content, from their two heads alone. */
export function tagOf(input: Uint8Array | ArrayBuffer, offset = 0): TagKind {
  const bytes = bytesOf(input);
  if (kindOf(bytes, offset) !== 'tag') return noTag;
  const reader = readerOfHead(bytes, offset);
  const tag = reader.tag();
  const kind = kindOf(bytes, offset + reader.offset);
  // Answers are frozen and shared, so that a tag seen before allocates nothing.
  let answers = knownTags.get(tag);
  if (!answers) {
    if (knownTags.size === maxKnownTags) knownTags.clear();
    answers = {};
    knownTags.set(tag, answers);
  }
  answers[kind] ??= Object.freeze({ tag, kind });
  return answers[kind];
}

export const isIntegerKind = (kind: Kind | undefined): kind is 'uint' | 'nint' =>
  kind === 'uint' || kind === 'nint';

export const isNumberKind = (kind: Kind | undefined): kind is 'uint' | 'nint' | 'float' =>
  isIntegerKind(kind) || kind === 'float';

export const isStringKind = (kind: Kind | undefined): kind is 'bytes' | 'text' =>
  kind === 'bytes' || kind === 'text';

export const isContainerKind = (kind: Kind | undefined): kind is 'array' | 'map' =>
  kind === 'array' || kind === 'map';

export const isNullishKind = (kind: Kind | undefined): kind is 'null' | 'undefined' =>
  kind === 'null' || kind === 'undefined';
