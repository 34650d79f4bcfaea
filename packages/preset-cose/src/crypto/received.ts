import { asBytes, checkOptions, createDecoder, type OptionRule, Reader } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { isLabel, type Label, normalLabel } from '../labels.js';
import type { CoseMessage } from '../messages/classes.js';
import { headerViews, isContentType, typLabel } from '../messages/header-views.js';
import type { HeaderParameters, Layer } from '../messages/headers.js';
import { coseMessage, cwtTag, type MessageClass, messageKinds } from '../messages/schema.js';
import { own, ownFields } from '../own.js';
import { isBytes } from '../plain.js';
import { fail, failUsage, showLabel } from './error.js';

/** What the recipient of a message accepts. */
export interface RecipientOptions {
  /** The algorithms to accept, such as `[-7]` for ES256. */
  algorithms: readonly Label[];
  /** The labels that the caller understands and acts on, should `crit` list them. */
  crit?: readonly Label[];
  /** The value that the protected `typ` must have (RFC 9596). */
  typ?: number | string;
  /** Externally supplied data (RFC 9052 section 4.3). Default: none. */
  externalAad?: Uint8Array;
  /** Reads what deployed issuers get wrong, when the message is given as bytes. Default: false. */
  lenient?: boolean;
}

const isLabelList = (value: unknown) => Array.isArray(value) && value.every(isLabel);

export function recipientOptions<Options extends RecipientOptions>(
  owner: string,
  options: Options,
  moreRules: Record<string, OptionRule>,
): Options {
  checkOptions(owner, options ?? {}, {
    algorithms: isLabelList,
    crit: isLabelList,
    typ: isContentType,
    externalAad: isBytes,
    lenient: [true, false],
    ...moreRules,
  });
  const settings = ownFields(options);
  if (!settings.algorithms?.length) failUsage(`${owner}: list the algorithms to accept, such as [-7]`);
  return settings;
}

const bound = /* @__PURE__ */ new Map<MessageClass, s.BoundSchema<CoseMessage>[]>();

/** Reads or writes one kind of message with no extension. */
export function messageCodec(type: MessageClass, lenient = false): s.BoundSchema<CoseMessage> {
  const pair = bound.get(type) ?? [];
  bound.set(type, pair);
  pair[+lenient] ??= s.bind(coseMessage(type, { lenient }));
  return pair[+lenient];
}

let tagReader: Reader | undefined;

/** The tag of an encoded message, or `undefined` if it has none. */
function messageTag(bytes: Uint8Array): number | bigint | undefined {
  const nextTag = (reader: Reader) => (reader.peek() >> 5 === 6 ? reader.tag() : undefined);
  tagReader ??= new Reader(createDecoder().config);
  try {
    tagReader.reset(bytes);
    return tagReader.item((reader) => {
      const tag = nextTag(reader);
      return tag === cwtTag ? nextTag(reader) : tag;
    });
  } finally {
    tagReader.reset();
  }
}

/** A message of one of the given kinds, from itself or from its bytes. `readUntagged` says what a bare array is. */
export function receive<Message extends CoseMessage>(
  given: unknown,
  types: readonly MessageClass<Message>[],
  lenient: boolean | undefined,
  readUntagged: (bytes: Uint8Array) => CoseMessage,
): Message {
  const bytes = asBytes(given);
  const tag = bytes && messageTag(bytes);
  if (bytes && tag === undefined) return readUntagged(bytes) as Message;
  const kinds = messageKinds().filter(([type]) => types.includes(type as MessageClass<Message>));
  const kind = kinds.find(([type, known]) => (bytes ? known === tag : given instanceof type));
  if (kind) return (bytes ? messageCodec(kind[0], lenient).decode(bytes) : given) as Message;
  const expected = `a COSE message with tag ${kinds.map(([, tag]) => tag).join(' or ')}`;
  fail(`expected ${expected}${bytes ? `, found tag ${tag}` : ', or its bytes'}`, { code: 'wrong-message' });
}

/** Both buckets as one, in which a protected parameter wins (RFC 9052 section 3). */
export function mergedHeaders(layer: Layer): HeaderParameters {
  const { bytes: _, ...covered } = layer.protected ?? {};
  const buckets = [layer.unprotected ?? {}, covered].map(headerViews.fold);
  const merged: HeaderParameters = Object.fromEntries(
    buckets.flatMap(Object.entries).filter(([, value]) => value !== undefined),
  );
  if (own(merged, 'others'))
    merged.others = new Map(buckets.flatMap((bucket) => [...(own(bucket, 'others') ?? [])]));
  return headerViews.attach(merged);
}

/** The layer's algorithm, which the caller must have listed. */
export function allowedAlgorithm(headers: HeaderParameters, { algorithms }: RecipientOptions): Label {
  const alg = normalLabel(own(headers, 'alg'));
  if (alg !== undefined && algorithms.some((allowed) => normalLabel(allowed) === alg)) return alg;
  fail(alg === undefined ? 'the message names no algorithm' : `algorithm ${showLabel(alg)} is not allowed`, {
    code: 'algorithm-not-allowed',
  });
}

/** Every recipient understands labels 1 to 6 (RFC 9052 section 3.1). */
export function checkCritical(
  { protected: headers = {} }: Layer,
  { crit = [], typ }: RecipientOptions,
): void {
  const understood = [1, 2, 3, 4, 5, 6, ...(typ === undefined ? [] : [typLabel]), ...crit.map(normalLabel)];
  const unknown = own(headers, 'crit')?.find((label) => !understood.includes(normalLabel(label)));
  if (unknown === undefined) return;
  fail(`label ${showLabel(unknown)} is critical: if you act on it, list it in the option crit`, {
    code: 'unknown-crit',
  });
}

/** A media type has no case, but its parameters may. */
const normalTyp = (typ: unknown) =>
  typeof typ === 'string' ? typ.replace(/^[^;]*/, (type) => type.toLowerCase()) : typ;

export function checkTyp({ protected: headers = {} }: Layer, { typ }: RecipientOptions): void {
  if (typ === undefined) return;
  if (normalTyp(own(headerViews.fold(headers), 'others')?.get(typLabel)) !== normalTyp(typ)) {
    fail(`the protected typ is not ${showLabel(typ)}`, { code: 'wrong-typ' });
  }
}
