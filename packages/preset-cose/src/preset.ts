import {
  type Config,
  checkOptions,
  type Extension,
  InvalidError,
  type Reader,
  type TagEntry,
  type TypeMapping,
  UnacceptableItemError,
  type Writer,
} from '@cborkit/core';
import { kindOfInitial, lookAhead, preset } from '@cborkit/core/kit';
import * as s from '@cborkit/schema';
import type { CoseMessage } from './messages/classes.js';
import { cwtTag, type MessageClass, messageKinds, messageSchema } from './messages/schema.js';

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
  const { lenient = false } = checkOptions('cose', options, { lenient: [true, false] });
  const kinds = messageKinds();
  const tags = kinds.map(([, tag]) => tag);
  const entries = kinds.map(([type, tag]) => messageEntries(type, tag, lenient));
  return preset('cose', {
    name: 'cose',
    settings: { lenient },
    tags: [...entries.map((entry) => entry.tag), { tag: cwtTag, read: (reader) => readToken(reader, tags) }],
    types: entries.map((entry) => entry.type),
    options: { duplicateKeys: 'refuse' },
    read: { checkKey: (start, _start, _end, reader) => checkKeyHead(reader.input[start], reader) },
    write: { checkKey: (key, writer) => checkKeyHead(key[0], writer) },
  });
}

function messageEntries(
  type: MessageClass,
  tag: number,
  lenient: boolean,
): { tag: TagEntry; type: TypeMapping } {
  // One extension may serve many codecs, and a schema is bound to each.
  const bound = new WeakMap<Config, s.BoundSchema<CoseMessage>>();
  const bodyFor = ({ config }: Reader | Writer) => {
    const body =
      bound.get(config) ?? s.bind(messageSchema(type, 'absent', { lenient, isByPreset: true }), { config });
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
    tag: { tag, read: (reader) => bodyFor(reader).read(reader) },
    // A test, unlike the class, also knows the messages of this package's other build.
    type: { test: (value) => value instanceof type, sees: 'instances', write },
  };
}

function readToken(reader: Reader, messageTags: readonly unknown[]): unknown {
  if (!messageTags.includes(lookAhead(reader, () => reader.tag()))) {
    reader.fail(InvalidError, 'tag-content', `tag ${cwtTag}: expected a tagged COSE message`);
  }
  return reader.value();
}

// Once it is a number, the key 7.0 could not be told from the label 7.
function checkKeyHead(initial: number, cursor: Reader | Writer): void {
  if (kindOfInitial(initial) === 'float')
    cursor.fail(UnacceptableItemError, 'key-type', 'a float cannot be a map key');
}
