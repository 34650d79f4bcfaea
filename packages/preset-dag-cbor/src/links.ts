import { type Extension, InvalidError, type Reader, type WriteHooks, type Writer } from '@cborkit/core';
import { CID } from 'multiformats/cid';
import { Digest } from 'multiformats/hashes/digest';

/** Tag 42: a zero byte and a CID, in a byte string. */
export const links = (): Extension => ({
  name: 'dagCbor links',
  tags: [{ tag: 42, read: readLink }],
  types: [{ test: isLink, sees: 'instances', write: writeLink }],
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
  ArrayBuffer.isView(value['/']) && value['/'] === value.bytes && !!value.multihash;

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

function readLink(reader: Reader): CID {
  const content = reader.bytes();
  if (content[0] !== 0) failLink(reader, 'a link starts with a zero byte');
  const [, version, format, hash, size] = content;
  if (version !== 1 || (format | hash | size) > 0x7f || size !== content.length - 5)
    return parseLink(content, reader);
  // Fast because the usual CID, whose four varints take a byte each, needs no parsing and no second copy.
  const multihash = new Digest(hash, size, content.subarray(5), content.subarray(3));
  return new CID(1, format, multihash, content.subarray(1));
}

function parseLink(content: Uint8Array, reader: Reader): CID {
  let link: CID;
  try {
    link = CID.decode(content.subarray(1));
  } catch (error) {
    failLink(reader, `not a CID (${(error as Error).message})`);
  }
  // Parsing may respell a varint, and the block would then be written back with another hash.
  if (link.bytes.length !== content.length - 1 || link.bytes.some((byte, at) => byte !== content[at + 1])) {
    failLink(reader, 'the CID is not in its shortest form');
  }
  return link;
}

function failLink(reader: Reader, problem: string): never {
  reader.fail(InvalidError, 'tag-content', `tag 42: ${problem}`);
}
