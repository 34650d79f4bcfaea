import {
  type CborError,
  type Extension,
  InvalidError,
  LimitError,
  type Reader,
  readEmbedded,
  type Writer,
} from '@cborkit/core';
import { blankObject, Cost, defineOwn, Initial, Major, seek, skip } from '@cborkit/core/kit';
import { selfWriting } from './classes.js';

/** An item that travels inside a byte string. */
export class Embedded<Value = unknown> {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ selfWriting<Embedded>(this, 'Embedded', writeEmbedded);

  constructor(
    /** If the item that was decoded is well formed but invalid, asking for this throws an `InvalidError`. */
    readonly value: Value,
    /** The item as it was decoded. When present, these are written in place of `value`. */
    readonly bytes?: Uint8Array,
  ) {}
}

/** Tag 24: embedded CBOR, as `Embedded`. The inner item is read under the codec's limits and policies. */
export const embeddedCbor = (): Extension => ({ name: 'embeddedCbor', tags: [{ tag: 24, read }] });

/** A hidden property of a decoded `Embedded`: the configuration that has accepted its bytes. */
const readBy = /* @__PURE__ */ Symbol();

/** Each invalid item costs an exception, which is too slow for a message made of nothing else. */
const maxInvalid = 1000;

interface Enclosing {
  /** The input of the enclosing embedded item, and the same bytes as its `Embedded` keeps them. */
  readonly bytes: [input: Uint8Array, kept: Uint8Array] | undefined;
  /** Shared by all the embedded items of one top-level item. */
  readonly tally: { invalid: number };
}

function read(reader: Reader): Embedded {
  reader.context.embeddedCbor ??= { bytes: undefined, tally: { invalid: 0 } };
  const { bytes, tally } = reader.context.embeddedCbor as Enclosing;
  const isChunked = reader.peek() === Initial.ChunkedBytes;
  return readEmbedded(reader, () => {
    const { input, depth } = reader;
    // Joined chunks are a copy already.
    const kept = isChunked ? input : (within(bytes, input) ?? reader.slice(0, input.length));
    reader.charge(Cost.Bytes);
    reader.context.embeddedCbor = { bytes: [input, kept], tally } satisfies Enclosing;
    let embedded: Embedded;
    try {
      embedded = new Embedded(reader.value(), kept);
    } catch (error) {
      if (!(error instanceof InvalidError || (error as CborError)?.code === 'date-range')) throw error;
      if (++tally.invalid > maxInvalid)
        reader.fail(LimitError, 'max-invalid-embedded', 'too many invalid embedded items');
      // RFC 8949 section 3.4.5.1 asks only that the content is well formed.
      seek(reader, 0, depth);
      skip(reader);
      embedded = unreadable(kept, (error as CborError).code, (error as CborError).message);
    }
    defineOwn(embedded, readBy, reader.config, false);
    return embedded;
  });
}

function unreadable(bytes: Uint8Array, code: string, message: string): Embedded {
  const get = () => {
    throw new InvalidError(message, { code });
  };
  const descriptor = Object.assign(blankObject(), { get, enumerable: false });
  return Object.defineProperty(new Embedded(undefined, bytes), 'value', descriptor);
}

/** Nested items share the outermost copy, so that memory does not grow with depth times size. */
function within(enclosing: Enclosing['bytes'], input: Uint8Array): Uint8Array | undefined {
  if (enclosing?.[0].buffer !== input.buffer) return undefined;
  const start = input.byteOffset - enclosing[0].byteOffset;
  return enclosing[1].subarray(start, start + input.length);
}

function writeEmbedded(embedded: Embedded & { [readBy]?: unknown }, writer: Writer): void {
  if (embedded.bytes) {
    if (embedded[readBy] !== writer.config) writer.verify();
    return writer.tagged(24, embedded.bytes);
  }
  // As for the reader, the tag and the item inside are a level each, and the item shares no state.
  writer.tag(24);
  writer.enter(embedded);
  writer.enter();
  const { offset, context, sequence } = writer;
  writer.byte(0);
  writer.context = blankObject();
  writer.sequence = blankObject();
  try {
    writer.value(embedded.value);
  } finally {
    writer.context = context;
    writer.sequence = sequence;
  }
  writer.patchHead(offset, 1, Major.Bytes, writer.offset - offset - 1);
  writer.leave();
  writer.leave();
}
