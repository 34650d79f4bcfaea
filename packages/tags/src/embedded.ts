import { type Extension, InvalidError, Reader, readEmbedded, type Writer } from '@cborkit/core';
import { blankObject, Cost, Major } from '@cborkit/core/kit';
import { selfWriting } from './classes.js';

/** An item that travels inside a byte string. */
export class Embedded<Value = unknown> {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ selfWriting<Embedded>(this, 'Embedded', writeEmbedded);

  constructor(
    /** If the item that was decoded is well formed but invalid, asking for this throws the reason. */
    readonly value: Value,
    /** The item as it was decoded. When present, these are written in place of `value`. */
    readonly bytes?: Uint8Array,
  ) {}
}

/**
 * Tag 24: embedded CBOR, as `Embedded`. The inner item is read under the codec's limits and policies.
 *
 * @example
 * createCodec({ extensions: [embeddedCbor()] }).encode(new Embedded(1)); // d8 18 41 01
 */
export const embeddedCbor = (): Extension => ({
  name: 'embeddedCbor',
  settings: {},
  tags: [{ tag: 24, read }],
});

/** Each invalid item takes an exception, which is slow: this charge keeps their number within thousands. */
const invalidCost = 5e5;

function read(reader: Reader): Embedded {
  const { input: outer, context } = reader;
  return readEmbedded(reader, () => {
    const { input, config } = reader;
    const start = input.byteOffset - outer.byteOffset;
    // Joined chunks are a copy already. Nested items share the outermost copy, so that memory does not
    // grow with depth times size.
    const bytes =
      input.buffer !== outer.buffer
        ? input
        : ((context.embeddedCbor as Uint8Array | undefined)?.subarray(start, start + input.length) ??
          reader.slice(0, input.length));
    reader.charge(Cost.Bytes);
    reader.context.embeddedCbor = bytes;
    try {
      return new Embedded(reader.value(), bytes);
    } catch (error) {
      if (!(error instanceof InvalidError)) throw error;
      // RFC 8949 section 3.4.5.1 asks only that the content is well formed. The codec's checks still apply.
      reader.charge(invalidCost);
      const lenient = new Reader(
        { ...config, unknownTags: 'keep', duplicateKeys: 'first', invalidText: 'replace', tags: new Map() },
        input,
      );
      lenient.charge(reader.memory);
      lenient.value();
      lenient.end();
      reader.take(input.length - reader.offset);
      return unreadable(bytes, error);
    }
  });
}

function unreadable(bytes: Uint8Array, error: unknown): Embedded {
  return Object.defineProperty(new Embedded(undefined, bytes), 'value', {
    __proto__: null,
    enumerable: false,
    get() {
      throw error;
    },
  } as PropertyDescriptor);
}

function writeEmbedded(embedded: Embedded, writer: Writer): void {
  if (embedded.bytes) {
    writer.verify();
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
