import { ConfigError, checkOptions } from '@cborkit/core';
import * as s from '@cborkit/schema';
import { withRules } from '../rules.js';
import { type CoseMessage, Encrypt, Encrypt0, Mac, Mac0, type Recipient, Sign, Sign1 } from './classes.js';
import { headerParameters, type Layer, layerProblem } from './headers.js';
import { protectedHeaders } from './protected.js';

export type MessageClass<Message extends CoseMessage = CoseMessage> = new (fields: never) => Message;

/** Marks a message as a CBOR Web Token (RFC 8392 section 6). */
export const cwtTag = 61;

const layer = <Value extends Layer>(fields: s.Shape) =>
  withRules<Value>(
    s.struct({ protected: protectedHeaders(), unprotected: headerParameters(), ...fields }, { as: 'array' }),
    layerProblem,
  );

const content = () => s.nullable(s.bytes());
const signatures = () => s.array(layer({ signature: s.bytes() }), { min: 1 });

function recipients(): s.Schema<Recipient[], readonly Recipient[]> {
  const list: s.Schema<Recipient[], readonly Recipient[]> = s.array(
    layer<Recipient>({ ciphertext: content(), recipients: s.optional(s.lazy(() => list)) }),
    { min: 1 },
  );
  return list;
}

/** Each kind of message with its tag, and the fields after its headers (RFC 9052 sections 2 and 4 to 6). */
export const messageKinds = (): [type: MessageClass, tag: number, fields: () => s.Shape][] => [
  [Sign1, 18, () => ({ payload: content(), signature: s.bytes() })],
  [Sign, 98, () => ({ payload: content(), signatures: signatures() })],
  [Mac0, 17, () => ({ payload: content(), tag: s.bytes() })],
  [Mac, 97, () => ({ payload: content(), tag: s.bytes(), recipients: recipients() })],
  [Encrypt0, 16, () => ({ ciphertext: content() })],
  [Encrypt, 96, () => ({ ciphertext: content(), recipients: recipients() })],
];

export interface CoseMessageOptions {
  /** The message's tag is read if present and always written (the default), required, or absent. */
  tag?: 'optional' | 'required' | 'absent';
}

/** A schema for one kind of message, such as `coseMessage(Sign1)`. It needs no extension. */
export function coseMessage<Message extends CoseMessage>(
  type: MessageClass<Message>,
  options: CoseMessageOptions = {},
): s.Schema<Message> {
  checkOptions('coseMessage', options, { tag: ['optional', 'required', 'absent'] });
  const kind = messageKinds().find(([known]) => type?.prototype instanceof known || type === known);
  if (!kind) throw new ConfigError('coseMessage: expected a class such as Sign1', { code: 'invalid-option' });
  const [, tag, fields] = kind;
  const bare = layer(fields());
  const tagged = s.tagged(tag, bare);
  // A union writes with the first member that fits.
  const forms = [tagged, s.tagged(cwtTag, tagged), ...(options.tag === 'required' ? [] : [bare])];
  return s.transform(options.tag === 'absent' ? bare : s.union(forms), {
    expected: `a COSE message with tag ${tag}`,
    test: (value) => value instanceof type,
    decode: (fields) => new type(fields as never),
    encode: (message) => message,
  });
}
