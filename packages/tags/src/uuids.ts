import { asBytes, type Extension, type Reader } from '@cborkit/core';
import { fromHex, toHex } from '@cborkit/core/kit';
import { selfWriting } from './classes.js';
import { failContent, failValue } from './content.js';

/** A UUID of any version. */
export class Uuid {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ selfWriting(this, 'Uuid', (uuid, writer) =>
    writer.tagged(37, uuid.toBytes()),
  );

  /** The usual form, in lower case. */
  readonly text: string;

  /** From the usual form in either case, or from 16 bytes. */
  constructor(value: string | Uint8Array) {
    const bytes = asBytes(value);
    const text = bytes ? toHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-') : `${value}`;
    if (!/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)) failValue('not a UUID');
    this.text = text.toLowerCase();
  }

  toBytes(): Uint8Array {
    return fromHex(this.text.replaceAll('-', '')) as Uint8Array;
  }

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    return this.toString();
  }
}

/**
 * Tag 37: a `Uuid`.
 *
 * @example
 * const codec = createCodec({ extensions: [uuids()] });
 * codec.decode(codec.encode(new Uuid(crypto.randomUUID()))); // a Uuid
 */
export const uuids = (): Extension => ({ name: 'uuids', settings: {}, tags: [{ tag: 37, read }] });

function read(reader: Reader): Uuid {
  const bytes = reader.bytes(true);
  if (bytes.length !== 16) failContent(reader, 37, 'not a UUID');
  return new Uuid(bytes);
}
