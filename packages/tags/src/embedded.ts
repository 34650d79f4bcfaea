import { type Extension, type Reader, readEmbedded, type Writer } from '@cborkit/core';
import { selfWriting } from './classes.js';

/** An item that travels inside a byte string. */
export class Embedded<Value = unknown> {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ selfWriting<Embedded>(this, 'Embedded', writeEmbedded);

  constructor(
    readonly value: Value,
    /** The item as it was decoded. When present, these are written in place of `value`. */
    readonly bytes?: Uint8Array,
  ) {}
}

/** Tag 24: embedded CBOR, as `Embedded`. The inner item is read under the codec's limits and policies. */
export const embeddedCbor = (): Extension => ({ name: 'embeddedCbor', tags: [{ tag: 24, read }] });

/** The input of the enclosing embedded item, and the same bytes as its `Embedded` keeps them. */
type Enclosing = [input: Uint8Array, kept: Uint8Array];

function read(reader: Reader): Embedded {
  const enclosing = reader.context.embeddedCbor as Enclosing | undefined;
  const isChunked = reader.peek() === 0x5f;
  return readEmbedded(reader, () => {
    const { input } = reader;
    // Joined chunks are a copy already.
    const kept = isChunked ? input : (within(enclosing, input) ?? reader.slice(0, input.length));
    reader.context.embeddedCbor = [input, kept] satisfies Enclosing;
    return new Embedded(reader.value(), kept);
  });
}

/** Nested items share the outermost copy, so that memory does not grow with depth times size. */
function within(enclosing: Enclosing | undefined, input: Uint8Array): Uint8Array | undefined {
  if (enclosing?.[0].buffer !== input.buffer) return undefined;
  const start = input.byteOffset - enclosing[0].byteOffset;
  return enclosing[1].subarray(start, start + input.length);
}

function writeEmbedded(embedded: Embedded, writer: Writer): void {
  if (embedded.bytes) return writer.tagged(24, embedded.bytes);
  writer.tag(24);
  writer.enter(embedded);
  const { offset, context } = writer;
  writer.byte(0);
  writer.context = {};
  writer.value(embedded.value);
  writer.context = context;
  writer.patchHead(offset, 1, 2, writer.offset - offset - 1);
  writer.leave();
}
