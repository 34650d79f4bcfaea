import { asBytes, TypeMismatchError } from '@cborkit/core';
import { headSize, Initial, kindOfInitial } from '@cborkit/core/kit';
import { readerOfHead } from './heads.js';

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

const noTag: TagKind = /* @__PURE__ */ Object.freeze({ tag: undefined, kind: 'invalid' });
const maxKnownTags = 256;
const knownTags = /* @__PURE__ */ new Map<number | bigint, Map<Kind, TagKind>>();

function bytesOf(input: Uint8Array | ArrayBuffer): Uint8Array {
  const bytes = asBytes(input);
  if (!bytes) throw new TypeMismatchError('expected a Uint8Array', { code: 'not-bytes' });
  return bytes;
}

/**
 * The kind of an item, from its head alone. An empty, cut-off or reserved head is `'invalid'`.
 *
 * @param input Bytes of CBOR.
 * @param offset Where the item starts.
 * @example
 * kindOf(Uint8Array.of(0xa1)); // 'map'
 */
export function kindOf(input: Uint8Array | ArrayBuffer, offset = 0): Kind {
  const bytes = bytesOf(input);
  const initial = bytes[offset];
  if (initial === undefined || offset + headSize(initial) > bytes.length) return 'invalid';
  // Simple values below 32 have no two-byte form.
  return initial === Initial.LongSimple && bytes[offset + 1] < 32 ? 'invalid' : kindOfInitial(initial);
}

/**
 * The number of the tag at `offset` and the kind of its content, from their two heads alone.
 *
 * @param input The encoded item.
 * @param offset Where the item starts.
 * @example
 * tagOf(Uint8Array.of(0xc1, 0x00)); // { tag: 1, kind: 'uint' }
 */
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
    answers = new Map();
    knownTags.set(tag, answers);
  }
  if (!answers.has(kind)) answers.set(kind, Object.freeze({ tag, kind }));
  return answers.get(kind) as TagKind;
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
