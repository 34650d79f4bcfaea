import { ConfigError, checkOptions, type Extension, type Reader, type Writer } from '@cborkit/core';
import { type Encoding, encodings, type HexCase, tagOf, textToBytes } from './base-n.js';
import { type EncodingTagEntry, expectedText } from './tag-entry.js';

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

/** Tags 21 to 23 (RFC 8949 section 3.4.5.2), and conversions between byte strings and strings. */
export function textTags(options: TextTagsOptions = {}): Extension {
  checkOptions('textTags', options, {
    encodeBytesAs: encodings,
    decodeAs: ['bytes', 'string'],
    hexCase: ['upper', 'lower'],
    bytesAsText: options?.decodeAs === 'string' ? ['utf8', 'expected'] : ['forbid', 'utf8', 'expected'],
    textAsBytes: encodings,
    stringsAsBytes: flag,
    keysAsBytes: flag,
    fixedBytesAsArray: flag,
  });
  const { encodeBytesAs, decodeAs, hexCase, textAsBytes, stringsAsBytes } = options;
  const { keysAsBytes = stringsAsBytes, bytesAsText = decodeAs === 'string' ? 'expected' : 'forbid' } =
    options;
  if (stringsAsBytes && textAsBytes && !encodeBytesAs) {
    // The codec would take its own untagged bytes for encoded text.
    throw new ConfigError('textTags: stringsAsBytes with textAsBytes needs encodeBytesAs', {
      code: 'invalid-option',
    });
  }
  const defaultTag = encodeBytesAs && tagOf(encodeBytesAs);
  const tagsLeaves = stringsAsBytes || keysAsBytes;

  const readString = (reader: Reader) => {
    const tag = bytesAsText === 'expected' && (reader.context.encodingTag as number | undefined);
    return tag ? expectedText(reader.bytes(true), tag, reader.config) : reader.text(2);
  };
  const readBytes = (reader: Reader) => {
    const isText = reader.peek() >> 5 === 3;
    if (!isText && (!stringsAsBytes || reader.context.encodingTag)) return reader.bytes();
    return textToBytes(reader.text(isText ? 3 : 2), textAsBytes as Encoding);
  };
  const writeBytes = (value: Uint8Array, writer: Writer) => {
    const tag = (writer.context.bytesTag as number | undefined) ?? defaultTag;
    if (tag) writer.tagged(tag, value);
    else writer.plainBytes(value);
  };
  const writeAsArray = (value: Uint8Array, writer: Writer) => {
    writer.array(value.length);
    for (const byte of value) writer.head(0, byte);
    writer.leave();
  };

  return {
    name: 'textTags',
    tags: [21, 22, 23].map((tag): EncodingTagEntry => ({ tag, context: 'encodingTag', hexCase, tagsLeaves })),
    read: {
      bytes: decodeAs === 'string' ? readString : undefined,
      bytesAsText: bytesAsText === 'forbid' ? undefined : readString,
      textAsBytes: textAsBytes && readBytes,
    },
    write: {
      bytes: defaultTag || tagsLeaves ? writeBytes : undefined,
      fixedBytes: options.fixedBytesAsArray ? writeAsArray : undefined,
      text: stringsAsBytes ? (value, writer) => writer.plainText(value, 2) : undefined,
      key: tagsLeaves ? (value, writer) => writer.plainText(value, keysAsBytes ? 2 : 3) : undefined,
    },
  };
}
