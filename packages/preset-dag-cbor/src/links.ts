import {
  asBytes,
  compareBytes,
  EncodeError,
  type Extension,
  InvalidError,
  type Reader,
  Tagged,
  type WriteHooks,
  type Writer,
} from '@cborkit/core';
import { CID } from 'multiformats/cid';
import { Digest } from 'multiformats/hashes/digest';

type Bytes = Uint8Array<ArrayBuffer>;
type Writable<Value> = { -readonly [Key in keyof Value]: Value[Key] };

const noBytes = /* @__PURE__ */ new Uint8Array();

/** Tag 42: a zero byte and a CID, in a byte string. */
export const links = (): Extension => ({
  name: 'dagCbor links',
  tags: [{ tag: 42, read: readLink }],
  types: [
    { test: isLink, sees: 'instances', write: writeLink },
    { test: isTaggedLink, sees: 'instances', write: writeTaggedLink },
  ],
});

/** `structuredClone` makes a plain object of a CID. This finds those without a test on every array too. */
export function withClonedLinks(extension: Extension): Extension {
  const writeObject = extension.write?.object as NonNullable<WriteHooks['object']>;
  const object: typeof writeObject = (value, writer) =>
    hasLinkMark(value) ? writeLink(value, writer) : writeObject(value, writer);
  return { ...extension, write: { ...extension.write, object } };
}

/** How multiformats knows a CID from any of its copies: one array under two names. */
const hasLinkMark = (value: Partial<CID>) =>
  value['/'] !== undefined &&
  value['/'] === value.bytes &&
  ArrayBuffer.isView(value.bytes) &&
  !!value.multihash;

function isLink(value: unknown): boolean {
  return hasLinkMark(value as CID) || (value as CID).asCID === value;
}

function writeLink(link: unknown, writer: Writer): void {
  const { bytes } = link as CID;
  writer.tag(42);
  writer.head(2, bytes.length + 1);
  writer.byte(0);
  writer.raw(bytes);
}

const isTaggedLink = (value: unknown) => value instanceof Tagged && Number(value.tag) === 42;

/** A link that another codec left as a tag is checked, since nobody could read a block with a bad one. */
function writeTaggedLink({ value }: Tagged, writer: Writer): void {
  const bytes = asBytes(value);
  if (bytes?.[0] !== 0) failLink(writer, 'a link starts with a zero byte');
  writeLink(parseLink(bytes.subarray(1), writer), writer);
}

function readLink(reader: Reader): CID {
  // The preset has refused an indefinite length by now.
  const length = reader.expect(2);
  if (length > reader.config.maxStringSize) reader.failLimit('maxStringSize');
  const start = reader.take(length) + 1;
  const { input, offset: end } = reader;
  if (!length || input[start - 1] !== 0) failLink(reader, 'a link starts with a zero byte');
  const format = input[start + 1];
  const hash = input[start + 2];
  const size = input[start + 3];
  if (input[start] !== 1 || size !== length - 5 || (format | hash | size) > 0x7f) {
    return parseLink(reader.slice(start, end), reader);
  }
  // Fast because the usual CID, whose four varints take a byte each, needs no parsing. Its arrays are set
  // afterwards: the constructors ask for `.buffer`, which would move each small array off the heap.
  const multihash: Writable<Digest<number, number>> = new Digest(hash, size, noBytes, noBytes);
  multihash.bytes = reader.slice(start + 2, end) as Bytes;
  multihash.digest = reader.slice(start + 4, end) as Bytes;
  const link: Writable<CID> = new CID(1, format, multihash, noBytes);
  link.bytes = link['/'] = reader.slice(start, end) as Bytes;
  return link as CID;
}

function parseLink(bytes: Uint8Array, cursor: Reader | Writer): CID {
  let link: CID;
  try {
    link = CID.decode(bytes);
  } catch (error) {
    failLink(cursor, `not a CID (${(error as Error).message})`);
  }
  // Parsing may respell a varint, and the block would then be written back with another hash.
  if (compareBytes(link.bytes, bytes)) {
    failLink(cursor, 'the CID is not in its shortest form');
  }
  return link;
}

function failLink(cursor: Reader | Writer, problem: string): never {
  return cursor.fail('output' in cursor ? EncodeError : InvalidError, 'tag-content', `tag 42: ${problem}`);
}
