import {
  asBytes,
  ConfigError,
  checkOptions,
  type Extension,
  type PredicateMapping,
  type Reader,
  Tagged,
  type WriteItem,
  type Writer,
} from '@cborkit/core';
import { fromUtf8, Major, nextMajor, wrapWrite } from '@cborkit/core/kit';
import { type Encoding, encodings, type HexCase, spell, tagOf, unspell } from './base-n.js';
import { type Spelling, spelling } from './spelling.js';

export interface TextTagsOptions {
  /** Wraps every byte string written in the tag of this encoding. */
  encodeBytesAs?: Encoding;
  /** What a byte string decodes as where there is no schema. Default: `bytes`. */
  decodeAs?: 'bytes' | 'string';
  /** The case of the text that tag 23 gives. Default: `upper`. */
  hexCase?: HexCase;
  /**
   * How a byte string becomes a string: never, as UTF-8, or in its expected encoding (as UTF-8 when it
   * has none). Default: `forbid`, but `expected` with `decodeAs: 'string'`.
   */
  bytesAsText?: 'forbid' | 'utf8' | 'expected';
  /** What an untagged string holds when it is bound for a bytes destination. */
  textAsBytes?: Encoding;
  /** Writes strings as byte strings. */
  stringsAsBytes?: boolean;
  /** Writes field names and other string keys as byte strings. Default: as `stringsAsBytes`. */
  keysAsBytes?: boolean;
  /** Writes a schema's fixed-length bytes as an array of integers. */
  fixedBytesAsArray?: boolean;
}

const flag = [true, false];

/**
 * Tags 21 to 23 (RFC 8949 section 3.4.5.2), and conversions between byte strings and strings.
 * @param options Which tag bytes get, and where byte strings and strings stand for each other.
 * @example
 * const codec = createCodec({ extensions: [textTags({ encodeBytesAs: 'base64', decodeAs: 'string' })] });
 * codec.decode(codec.encode(Uint8Array.of(0xfb, 0xff))); // '+/8='
 */
export function textTags(options: TextTagsOptions = {}): Extension {
  const given = checkOptions('textTags', options, {
    encodeBytesAs: encodings,
    decodeAs: ['bytes', 'string'],
    hexCase: ['upper', 'lower'],
    bytesAsText:
      options?.decodeAs === 'string' && Object.hasOwn(options, 'decodeAs')
        ? ['utf8', 'expected']
        : ['forbid', 'utf8', 'expected'],
    textAsBytes: encodings,
    stringsAsBytes: flag,
    keysAsBytes: flag,
    fixedBytesAsArray: flag,
  });
  const { encodeBytesAs, decodeAs = 'bytes', hexCase = 'upper', textAsBytes, stringsAsBytes = false } = given;
  const { keysAsBytes = stringsAsBytes, fixedBytesAsArray = false } = given;
  const { bytesAsText = decodeAs === 'string' ? 'expected' : 'forbid' } = given;
  const settings: Spelling = Object.freeze({
    encodeBytesAs,
    decodeAs,
    hexCase,
    bytesAsText,
    textAsBytes,
    stringsAsBytes,
    keysAsBytes,
    fixedBytesAsArray,
  });
  if (stringsAsBytes && textAsBytes && !encodeBytesAs) {
    // The codec would take its own untagged bytes for encoded text.
    throw new ConfigError('textTags: stringsAsBytes with textAsBytes needs encodeBytesAs', {
      code: 'invalid-option',
    });
  }
  const defaultTag = encodeBytesAs && tagOf(encodeBytesAs);
  const tagsLeaves = stringsAsBytes || keysAsBytes;

  const readsBytesAsUtf8 = decodeAs === 'string' && (!encodeBytesAs || bytesAsText === 'utf8');

  const readString = (reader: Reader) => {
    const tag = bytesAsText === 'expected' && (reader.context.encodingTag as number | undefined);
    return tag
      ? spell(reader.bytes(true), tag, reader.config.facet(spelling)?.hexCase)
      : reader.text(Major.Bytes);
  };
  const readBytes = (reader: Reader) => {
    const isText = nextMajor(reader) === Major.Text;
    if (!isText && (!stringsAsBytes || reader.context.encodingTag)) return reader.bytes();
    return unspell(reader.text(isText ? Major.Text : Major.Bytes), tagOf(textAsBytes as Encoding));
  };
  const writeBytes = (value: Uint8Array, writer: Writer) => {
    const tag = (writer.context.bytesTag as number | undefined) ?? defaultTag;
    if (tag) writer.tagged(tag, value);
    else writer.plainBytes(value);
  };
  const writeAsArray = (value: Uint8Array, writer: Writer) => {
    writer.array(value.length);
    for (const byte of value) writer.head(Major.Unsigned, byte);
    writer.leave();
  };

  return {
    name: 'textTags',
    settings,
    provides: [spelling.of(settings), wrapWrite(readsBytesAsUtf8 ? { value: verifyingBytes } : {})],
    // With the settings in them, the entries of two instances clash unless they agree.
    tags: [21, 22, 23].map((tag) => ({ tag, context: 'encodingTag', settings })),
    types: decodeAs === 'string' ? [taggedBinary] : [],
    read: {
      bytes: decodeAs === 'string' ? readString : undefined,
      bytesAsText: bytesAsText === 'forbid' ? undefined : readString,
      textAsBytes: textAsBytes && readBytes,
    },
    write: {
      bytes: defaultTag || tagsLeaves ? writeBytes : undefined,
      fixedBytes: fixedBytesAsArray ? writeAsArray : undefined,
      text: stringsAsBytes ? (value, writer) => writer.plainText(value, Major.Bytes) : undefined,
      key: tagsLeaves
        ? (value, writer) => writer.plainText(value, keysAsBytes ? Major.Bytes : Major.Text)
        : undefined,
    },
  };
}

function isBinary(value: unknown): boolean {
  const bytes = typeof value === 'object' && asBytes(value);
  return !!bytes && fromUtf8(bytes) === undefined;
}

/** Bytes directly under another tag get no tag of their own. */
const taggedBinary: PredicateMapping<Tagged> = {
  test: (value) => value instanceof Tagged && isBinary(value.value),
  sees: 'instances',
  write({ tag, value }, writer) {
    writer.verify();
    writer.tagged(tag, value);
  },
};

/** Bytes that are no UTF-8 can only be read as a string if a tag around them names an encoding. */
const verifyingBytes = (next: WriteItem) => (value: unknown, writer: Writer) => {
  if (isBinary(value)) writer.verify();
  next(value, writer);
};
