import {
  type Config,
  checkOptions,
  type Extension,
  InvalidError,
  type Reader,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';
import * as s from '@cborkit/schema';
import type { CoseMessage } from './messages/classes.js';
import { coseMessage, cwtTag, type MessageClass, messageKinds } from './messages/schema.js';
import { own } from './own.js';

export interface CoseOptions {
  /** Reads what deployed issuers get wrong, such as a `kid` that is text. Default: false. */
  lenient?: boolean;
}

/**
 * COSE (RFC 9052): tagged messages decode as `Sign1`, `Mac0` and so on, and those encode with their tags.
 * Decoding a message does not verify it.
 *
 * @example
 * const codec = createCodec({ extensions: [cose()] });
 */
export function cose(): Extension[];
/**
 * @param options Whether to be lenient.
 * @example
 * const codec = createCodec({ extensions: [cose({ lenient: true })] });
 */
export function cose(options?: CoseOptions): Extension[];
export function cose(options: CoseOptions = {}): Extension[] {
  checkOptions('cose', options, { lenient: [true, false] });
  const lenient = own(options, 'lenient') ?? false;
  const kinds = messageKinds();
  const tags = kinds.map(([, tag]) => tag);
  return [
    ...kinds.map(([type, tag]) => messageExtension(type, tag, lenient)),
    {
      name: 'cose',
      tags: [{ tag: cwtTag, read: (reader) => readToken(reader, tags) }],
      options: { duplicateKeys: 'refuse' },
      read: { checkKey: (start, _start, _end, reader) => checkKeyHead(reader.input[start], reader) },
      write: { checkKey: (key, writer) => checkKeyHead(key[0], writer) },
    },
  ];
}

function messageExtension(type: MessageClass, tag: number, lenient: boolean): Extension {
  // One extension may serve many codecs, and a schema is bound to each.
  const bound = new WeakMap<Config, s.BoundSchema<CoseMessage>>();
  const bodyFor = ({ config }: Reader | Writer) => {
    const body = bound.get(config) ?? s.bind(coseMessage(type, { tag: 'absent', lenient }), { config });
    bound.set(config, body);
    return body;
  };
  const write = (message: CoseMessage, writer: Writer) => {
    writer.tag(tag);
    writer.enter();
    bodyFor(writer).write(message, writer);
    writer.leave();
  };
  return {
    name: 'cose',
    tags: [{ tag, read: (reader) => bodyFor(reader).read(reader) }],
    // A test, unlike the class, also knows the messages of this package's other build.
    types: [{ test: (value) => value instanceof type, sees: 'instances', write }],
  };
}

function readToken(reader: Reader, messageTags: readonly unknown[]): unknown {
  const { offset } = reader;
  if (!messageTags.includes(reader.tag())) {
    reader.fail(InvalidError, 'tag-content', `tag ${cwtTag}: expected a tagged COSE message`);
  }
  reader.offset = offset;
  return reader.value();
}

// Once it is a number, the key 7.0 could not be told from the label 7.
function checkKeyHead(initial: number, cursor: Reader | Writer): void {
  if (initial > 0xf8) cursor.fail(UnacceptableItemError, 'key-type', 'a float cannot be a map key');
}
