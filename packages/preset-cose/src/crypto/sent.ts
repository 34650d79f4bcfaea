import { asBytes, checkOptions, type OptionRule } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { isLabel, type Label, normalLabel } from '../labels.js';
import type { CoseMessage } from '../messages/classes.js';
import type { HeaderParameters, ProtectedHeaders } from '../messages/headers.js';
import { coseMessage, type MessageClass } from '../messages/schema.js';
import { own } from '../own.js';
import { isBytes } from '../plain.js';
import { fail, failUsage } from './error.js';
import { messageCodec } from './received.js';
import { type Bytes, unshared } from './runtime.js';

/** The headers of a message or of one signer. */
export interface LayerOptions {
  /** The algorithm, such as -7 for ES256. It is written in the protected headers. */
  alg: Label;
  protected?: HeaderParameters;
  unprotected?: HeaderParameters;
}

export interface SenderOptions extends LayerOptions {
  /** Externally supplied data (RFC 9052 section 4.3). Default: none. */
  externalAad?: Uint8Array;
  /** Leaves the content out of the message, to travel apart. Default: false. */
  detached?: boolean;
  /** Leaves out the message's tag, as an mdoc does. Default: false. */
  untagged?: boolean;
}

const isHeaders = (value: unknown) => Object.prototype.toString.call(value) === '[object Object]';

export const layerRules = { alg: isLabel, protected: isHeaders, unprotected: isHeaders };

export function senderOptions<Options extends Partial<SenderOptions>>(
  owner: string,
  options: Options | undefined,
  moreRules: Record<string, OptionRule> = {},
): Options {
  const flag = [true, false];
  const rules = { ...layerRules, externalAad: isBytes, detached: flag, untagged: flag, ...moreRules };
  return checkOptions(owner, options ?? ({} as Options), rules);
}

/** The buckets of a layer, with its algorithm protected. */
export function bucketsOf(
  owner: string,
  layer: LayerOptions,
): { protected: ProtectedHeaders & { alg: Label }; unprotected: HeaderParameters } {
  const alg = normalLabel(layer.alg) ?? failUsage(`${owner}: give alg, such as -7`);
  const named = layer.protected && normalLabel(own(layer.protected, 'alg'));
  if ((named ?? alg) !== alg) failUsage(`${owner}: alg differs from protected.alg`);
  return { protected: { ...layer.protected, alg }, unprotected: { ...layer.unprotected } };
}

/** A copy, so that what is written is what was signed, whatever happens to the caller's bytes meanwhile. */
export const contentOf = (content: unknown): Bytes =>
  unshared(asBytes(content) ?? fail('the content must be bytes', { code: 'bad-input' }));

const bare = /* @__PURE__ */ new Map<MessageClass, s.BoundSchema<CoseMessage>>();

export function send(message: CoseMessage, { untagged }: Partial<SenderOptions>): Bytes {
  const type = message.constructor as MessageClass;
  if (!untagged) return messageCodec(type).encode(message);
  const codec = bare.get(type) ?? s.bind(coseMessage(type, { tag: 'absent' }));
  bare.set(type, codec);
  return codec.encode(message);
}
