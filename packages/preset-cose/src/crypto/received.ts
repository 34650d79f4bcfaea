import {
  asBytes,
  type Codec,
  checkOptions,
  createCodec,
  decoderFor,
  type OptionRule,
  type Reader,
  untrustedLimits,
} from '@cborkit/core';
import { Major, nextMajor } from '@cborkit/core/kit';
import * as s from '@cborkit/schema';
import { isLabel, type Label, normalLabel, showLabel } from '../labels.js';
import type { CoseMessage, Recipient } from '../messages/classes.js';
import { headerViews, isContentType, typLabel } from '../messages/header-views.js';
import type { HeaderParameters, Layer } from '../messages/headers.js';
import { coseMessage, cwtTag, type MessageClass, messageKinds } from '../messages/schema.js';
import { own } from '../own.js';
import { isBytes } from '../plain.js';
import { fail, failUsage } from './error.js';
import { unshared } from './runtime.js';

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
  const settings = checkOptions(owner, options ?? ({} as Options), {
    algorithms: isLabelList,
    crit: isLabelList,
    typ: isContentType,
    externalAad: isBytes,
    lenient: [true, false],
    ...moreRules,
  });
  if (!settings.algorithms?.length) failUsage(`${owner}: list the algorithms to accept, such as [-7]`);
  return settings;
}

let codec: Codec | undefined;

/**
 * Headers are read before anything is verified, and the protected ones again for each signer, so their limits
 * are tight. Content is a view of a private copy, which counts against no limit, so it may have any size.
 */
const tightCodec = () =>
  (codec ??= createCodec({ ...untrustedLimits, maxItems: 10_000, maxStringSize: Infinity, bytes: 'view' }));

const bound = /* @__PURE__ */ new Map<MessageClass, (s.BoundSchema<CoseMessage> | undefined)[]>();

/** Reads or writes one kind of message with no extension. */
export function messageCodec(type: MessageClass, lenient = false): s.BoundSchema<CoseMessage> {
  const pair = bound.get(type) ?? [undefined, undefined];
  bound.set(type, pair);
  pair[+lenient] ??= s.bind(coseMessage(type, { lenient }), tightCodec());
  return pair[+lenient] as s.BoundSchema<CoseMessage>;
}

const nextTag = (reader: Reader) => (nextMajor(reader) === Major.Tag ? reader.tag() : undefined);

let shapes: ReturnType<typeof decoderFor<Shape>> | undefined;

/** What the first heads of a message say about its kind. */
type Shape = { tag: number | bigint } | { tag: undefined; length: number };

function readShape(reader: Reader): Shape {
  const first = nextTag(reader);
  const tag = first === cwtTag ? nextTag(reader) : first;
  return tag === undefined ? { tag, length: reader.expect(Major.Array) } : { tag };
}

function shapeOf(bytes: Uint8Array): Shape {
  shapes ??= decoderFor(tightCodec().config, readShape);
  return shapes.decodeFirst(bytes).value;
}

/** A message of one of the given kinds, from itself or from its bytes. `readUntagged` reads a bare array of that length. */
export function receive<Message extends CoseMessage>(
  given: unknown,
  types: readonly MessageClass<Message>[],
  lenient: boolean | undefined,
  readUntagged: (bytes: Uint8Array, length: number) => CoseMessage,
): Message {
  const view = asBytes(given);
  const bytes = view && unshared(view);
  const shape = bytes && shapeOf(bytes);
  if (shape && shape.tag === undefined) return readUntagged(bytes, shape.length) as Message;
  const tag = shape?.tag;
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

const directAlgorithm = -6;

/**
 * The headers of a message that say which key is its own. A `Mac` or an `Encrypt` whose one recipient is
 * `direct` (RFC 9053 section 6.1.1) has the `kid` there.
 */
export function keyHeaders(
  layer: Layer & { recipients?: Recipient[] },
  options: RecipientOptions,
): HeaderParameters {
  const headers = mergedHeaders(layer);
  const recipients = own(layer, 'recipients');
  if (recipients?.length !== 1) return headers;
  const direct = mergedHeaders(recipients[0]);
  if (own(direct, 'alg') !== directAlgorithm) return headers;
  checkCritical(recipients[0], options);
  if (own(direct, 'kid')) headers.kid = direct.kid;
  return headers;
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
