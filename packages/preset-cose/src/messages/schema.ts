import { ConfigError, checkOptions } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { withLabelErrors } from '../labels.js';
import { bytes, isBytes, plain } from '../plain.js';
import { withRules } from '../rules.js';
import { type CoseMessage, Encrypt, Encrypt0, Mac, Mac0, type Recipient, Sign, Sign1 } from './classes.js';
import { headerParameters, type Layer, layerProblem, withoutShadowed } from './headers.js';
import { protectedHeaders } from './protected.js';

export type MessageClass<Message extends CoseMessage = CoseMessage> = new (fields: never) => Message;

/** Marks a message as a CBOR Web Token (RFC 8392 section 6). */
export const cwtTag = 61;

/** How a message is read. */
interface Reading {
  lenient: boolean;
  /** Whether `cose()` reads it, whose own refusal of a float key then stands. */
  isByPreset: boolean;
}

/** The headers of a message, a signer or a recipient, and the fields after them. */
function layer<Value extends Layer>({ lenient, isByPreset }: Reading, fields: s.Shape) {
  const [first, second] = [protectedHeaders(lenient), headerParameters(lenient)];
  const buckets = isByPreset
    ? { protected: first, unprotected: second }
    : { protected: withLabelErrors(first, 'bytes'), unprotected: withLabelErrors(second, 'map') };
  return withRules<Value>(s.struct({ ...buckets, ...fields }, { as: 'array' }), layerProblem, {
    afterReading: lenient ? withoutShadowed : undefined,
  });
}

const content = () =>
  plain(s.nullable(s.bytes()), 'bytes or null', (value) => value === null || isBytes(value));
const signatures = (reading: Reading) => s.array(layer(reading, { signature: bytes() }), { min: 1 });

function recipients(reading: Reading): s.Schema<Recipient[], readonly Recipient[]> {
  const list: s.Schema<Recipient[], readonly Recipient[]> = s.array(
    layer<Recipient>(reading, { ciphertext: content(), recipients: s.optional(s.lazy(() => list)) }),
    { min: 1 },
  );
  return list;
}

/** Each kind of message with its tag, and the fields after its headers (RFC 9052 sections 2 and 4 to 6). */
export const messageKinds = (): [
  type: MessageClass,
  tag: number,
  fields: (reading: Reading) => s.Shape,
][] => [
  [Sign1, 18, () => ({ payload: content(), signature: bytes() })],
  [Sign, 98, (reading) => ({ payload: content(), signatures: signatures(reading) })],
  [Mac0, 17, () => ({ payload: content(), tag: bytes() })],
  [Mac, 97, (reading) => ({ payload: content(), tag: bytes(), recipients: recipients(reading) })],
  [Encrypt0, 16, () => ({ ciphertext: content() })],
  [Encrypt, 96, (reading) => ({ ciphertext: content(), recipients: recipients(reading) })],
];

export interface CoseMessageOptions {
  /** The message's tag is read if present and always written (the default), required, or absent. */
  tag?: 'optional' | 'required' | 'absent';
  /** Reads what deployed issuers get wrong, such as a `kid` that is text. Default: false. */
  lenient?: boolean;
}

/**
 * A schema for one kind of message. It needs no extension, and it verifies nothing.
 *
 * @param type The class of the message, such as `Sign1`.
 * @param options Whether the message has its tag, and whether to be lenient.
 * @example
 * const message = bind(coseMessage(Sign1)).decode(bytes);
 */
export function coseMessage<Message extends CoseMessage>(
  type: MessageClass<Message>,
  options: CoseMessageOptions = {},
): s.Schema<Message> {
  const rules = { tag: ['optional', 'required', 'absent'], lenient: [true, false] };
  const { tag = 'optional', lenient = false } = checkOptions('coseMessage', options, rules);
  return messageSchema(type, tag, { lenient, isByPreset: false });
}

export function messageSchema<Message extends CoseMessage>(
  type: MessageClass<Message>,
  tagging: CoseMessageOptions['tag'],
  reading: Reading,
): s.Schema<Message> {
  const kind = messageKinds().find(([known]) => type?.prototype instanceof known || type === known);
  if (!kind) throw new ConfigError('coseMessage: expected a class such as Sign1', { code: 'invalid-option' });
  const [, tag, fields] = kind;
  const bare = layer(reading, fields(reading));
  const tagged = s.tagged(tag, bare);
  // A union writes with the first member that fits.
  const forms =
    tagging === 'required'
      ? [tagged, s.tagged(cwtTag, tagged)]
      : [tagged, s.tagged(cwtTag, reading.lenient ? s.union([tagged, bare]) : tagged), bare];
  return s.transform(tagging === 'absent' ? bare : s.union(forms), {
    expected: `a COSE message with tag ${tag}`,
    test: (value) => value instanceof type,
    decode: (fields) => new type(fields as never),
    encode: (message) => message,
  });
}
