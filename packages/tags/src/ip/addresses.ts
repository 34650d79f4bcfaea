import { asBytes, type Extension, type Reader, type Writer } from '@cborkit/core';
import { Major, nextKind } from '@cborkit/core/kit';
import { selfWriting } from '../classes.js';
import { failContent, failValue, readParts, writeParts } from '../content.js';
import { formatAddress, parseAddress } from './text.js';

/** An IPv4 or IPv6 address. That of an interface also has its network's prefix length, a zone, or both. */
export class IpAddress {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ selfWriting(this, 'IpAddress', writeAddress);

  /** 4 or 16 bytes. */
  readonly bytes: Uint8Array;

  /**
   * @param address Text such as `192.0.2.1` or `2001:db8::1`, or its bytes.
   * @param prefixLength How many leading bits name the network.
   * @param zone The index or the name of an interface.
   */
  constructor(
    address: string | Uint8Array,
    readonly prefixLength?: number,
    readonly zone?: string | number,
  ) {
    this.bytes = bytesOf(address);
    if (prefixLength !== undefined && !fits(prefixLength, this.bytes.length * 8))
      failValue('not a prefix length');
    if (zone !== undefined && typeof zone !== 'string' && !fits(zone, 2 ** 53 - 1)) failValue('not a zone');
  }

  /** As `192.0.2.1`, or `fe80::1%eth0/64` with a zone and a prefix length. */
  toString(): string {
    const suffix = (mark: string, part: unknown) => (part === undefined ? '' : mark + part);
    return formatAddress(this.bytes) + suffix('%', this.zone) + suffix('/', this.prefixLength);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** A network: the addresses that start with the same `length` bits. */
export class IpPrefix {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ selfWriting(this, 'IpPrefix', writePrefix);

  /** 4 or 16 bytes, in which every bit after the prefix is zero. */
  readonly bytes: Uint8Array;

  /**
   * @param address The network's first address, as text or bytes.
   * @param length How many leading bits name the network.
   */
  constructor(
    address: string | Uint8Array,
    readonly length: number,
  ) {
    this.bytes = bytesOf(address);
    if (!isPrefix(this.bytes, length)) failValue('not a prefix: only zero bits may follow its length');
  }

  /** As `192.0.2.0/24`. */
  toString(): string {
    return `${formatAddress(this.bytes)}/${this.length}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

/**
 * Tags 52 and 54 (RFC 9164): IP addresses as `IpAddress`, and networks as `IpPrefix`.
 * @example
 * const codec = createCodec({ extensions: [ipAddresses()] });
 * `${codec.decode(codec.encode(new IpPrefix('192.0.2.0', 24)))}`; // '192.0.2.0/24'
 */
export const ipAddresses = (): Extension => ({
  name: 'ipAddresses',
  settings: {},
  tags: [
    { tag: 52, read },
    { tag: 54, read },
  ],
});

function bytesOf(address: string | Uint8Array): Uint8Array {
  const bytes = typeof address === 'string' ? parseAddress(address) : asBytes(address);
  return bytes?.length === 4 || bytes?.length === 16 ? new Uint8Array(bytes) : failValue('not an IP address');
}

const fits = (value: unknown, most: number): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;

const isPrefix = (bytes: Uint8Array, length: unknown): length is number =>
  fits(length, bytes.length * 8) &&
  bytes.every((byte, at) => !(byte & (255 >> Math.min(Math.max(length - at * 8, 0), 8))));

function read(reader: Reader, tag: number | bigint): IpAddress | IpPrefix {
  const size = tag === 52 ? 4 : 16;
  const readPart = (index: number): unknown => {
    const follow = reader.reference();
    if (follow) return follow(() => readPart(index));
    const kind = nextKind(reader);
    // The examples of RFC 9164 give a zone's name as bytes, and its grammar as text.
    if (kind === 'bytes') return index === 2 ? reader.text(Major.Bytes) : reader.bytes(true);
    return kind === 'text' ? reader.text() : kind === 'null' ? reader.value() : reader.integer();
  };
  const [first, second, zone] =
    nextKind(reader) === 'array' ? readParts(reader, tag, 2, 3, readPart) : [reader.bytes(true), null];
  if (first instanceof Uint8Array) {
    const isZone = zone === undefined || typeof zone === 'string' || fits(zone, 2 ** 53 - 1);
    if (first.length === size && (second === null || fits(second, size * 8)) && isZone)
      return new IpAddress(first, second ?? undefined, zone);
  } else if (
    second instanceof Uint8Array &&
    second.length <= size &&
    second.at(-1) !== 0 &&
    zone === undefined
  ) {
    const bytes = new Uint8Array(size);
    bytes.set(second);
    if (isPrefix(bytes, first)) return new IpPrefix(bytes, first);
  }
  failContent(reader, tag, 'not an address, a prefix or an interface');
}

const tagOf = (bytes: Uint8Array) => (bytes.length === 4 ? 52 : 54);

function writePart(part: unknown, writer: Writer): void {
  if (typeof part === 'string') writer.plainText(part);
  else if (part instanceof Uint8Array) writer.plainBytes(part);
  else if (typeof part === 'number') writer.integer(part);
  else writer.simple(22);
}

function writeAddress({ bytes, prefixLength, zone }: IpAddress, writer: Writer): void {
  if (zone !== undefined) writeParts(writer, tagOf(bytes), [bytes, prefixLength, zone], writePart);
  else if (prefixLength !== undefined) writeParts(writer, tagOf(bytes), [bytes, prefixLength], writePart);
  else writer.tagged(tagOf(bytes), bytes);
}

function writePrefix({ bytes, length }: IpPrefix, writer: Writer): void {
  let end = bytes.length;
  while (bytes[end - 1] === 0) end--;
  writeParts(writer, tagOf(bytes), [length, bytes.subarray(0, end)], writePart);
}
