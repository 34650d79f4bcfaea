import {
  asBytes,
  type CborError,
  compareBytes,
  EncodeError,
  type Extension,
  InvalidError,
  type Reader,
  Tagged,
  type Writer,
} from '@cborkit/core';
import { Cost, Major, wrapWrite } from '@cborkit/core/kit';
import { CID } from 'multiformats/cid';
import { Digest } from 'multiformats/hashes/digest';

type Bytes = Uint8Array<ArrayBuffer>;
type Writable<Value> = { -readonly [Key in keyof Value]: Value[Key] };

const linkTag = 42;
const noBytes = /* @__PURE__ */ new Uint8Array();

/** The bytes before the digest of a short CID: its version, its format, and its hash's code and size. */
const prefixSize = 4;

/** Tag 42: a zero byte and a CID, in a byte string. */
export const links = (): Extension => ({
  name: 'dagCbor links',
  settings: {},
  tags: [{ tag: linkTag, read: readLink }],
  // One test, since each is a call for every instance and byte string that is written.
  types: [{ test: isLink, sees: 'instances', write: writeLink }],
  // `structuredClone` makes a plain object of a CID. This finds those without a test on every array too.
  provides: [
    wrapWrite({
      object: (next) => (value, writer) =>
        hasLinkMark(value) ? writeLink(value, writer) : next(value, writer),
    }),
  ],
});

/** How multiformats knows a CID from any of its copies: one array under two names. */
const hasLinkMark = (value: Partial<CID>) =>
  value['/'] !== undefined &&
  value['/'] === value.bytes &&
  ArrayBuffer.isView(value.bytes) &&
  !!value.multihash;

function isLink(value: unknown): boolean {
  if (ArrayBuffer.isView(value)) return false;
  if (hasLinkMark(value as CID) || (value as CID).asCID === value) return true;
  return value instanceof Tagged && Number(value.tag) === linkTag;
}

/** Whether a range holds the usual CID: version 1, with varints that take a byte each. It needs no parsing. */
const isShortCid = (bytes: Uint8Array, start: number, size: number) =>
  bytes[start] === 1 &&
  bytes[start + 3] === size - prefixSize &&
  (bytes[start + 1] | bytes[start + 2] | bytes[start + 3]) < 0x80;

/** Whether a range holds a CID of version 0, which is a bare SHA-256 multihash. */
const isBareHash = (bytes: Uint8Array, start: number, size: number) =>
  size === 34 && bytes[start] === 0x12 && bytes[start + 1] === 32;

/** A link is checked before it is written, since nobody could read a block with a bad one. */
function writeCid(bytes: Uint8Array, writer: Writer): void {
  const { length } = bytes;
  if (!isShortCid(bytes, 0, length) && !isBareHash(bytes, 0, length)) parseLink(bytes, EncodeError);
  writer.tag(linkTag);
  writer.head(Major.Bytes, length + 1);
  writer.byte(0);
  writer.raw(bytes);
}

/** Writes a CID, or a link that another codec left as a tag. */
function writeLink(link: unknown, writer: Writer): void {
  if (link instanceof CID || !(link instanceof Tagged)) {
    return writeCid(asBytes((link as CID).bytes) ?? failLink(EncodeError, 'the CID has no bytes'), writer);
  }
  const bytes = asBytes(link.value);
  if (bytes?.[0] !== 0) failLink(EncodeError, 'a link starts with a zero byte');
  writeCid(bytes.subarray(1), writer);
}

function readLink(reader: Reader): CID {
  // The preset has refused an indefinite length by now.
  const length = reader.expect(Major.Bytes);
  if (length > reader.config.maxStringSize) reader.failLimit('maxStringSize');
  const start = reader.take(length) + 1;
  const { input, offset: end } = reader;
  if (!length || input[start - 1] !== 0) failLink(InvalidError, 'a link starts with a zero byte');
  // A CID holds three arrays: itself, its multihash and its digest.
  reader.charge(3 * (Cost.Bytes + length));
  if (!isShortCid(input, start, length - 1)) return parseLink(reader.slice(start, end), InvalidError);
  // Fast because nothing is parsed. The arrays are set afterwards: the constructors ask for `.buffer`,
  // which would move each small array off the heap.
  const multihash: Writable<Digest<number, number>> = new Digest(
    input[start + 2],
    input[start + 3],
    noBytes,
    noBytes,
  );
  multihash.bytes = reader.slice(start + 2, end) as Bytes;
  multihash.digest = reader.slice(start + prefixSize, end) as Bytes;
  const link: Writable<CID> = new CID(1, input[start + 1], multihash, noBytes);
  link.bytes = link['/'] = reader.slice(start, end) as Bytes;
  return link as CID;
}

function parseLink(bytes: Uint8Array, errorType: typeof CborError): CID {
  let link: CID;
  try {
    link = CID.decode(bytes);
  } catch (error) {
    failLink(errorType, `not a CID (${(error as Error).message})`);
  }
  // Parsing may respell a varint, and the block would then be written back with another hash.
  if (compareBytes(link.bytes, bytes)) failLink(errorType, 'the CID is not in its shortest form');
  return link;
}

function failLink(errorType: typeof CborError, problem: string): never {
  throw new errorType(`tag ${linkTag}: ${problem}`, { code: 'tag-content' });
}
