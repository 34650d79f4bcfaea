import { type SelfWriting, type Writer, writeSelf } from '@cborkit/core';
import { type Encoding, tagOf } from './base-n.js';
import type { EncodingTagEntry } from './tag-entry.js';

// Made in a pure call, since bundlers keep any class that has a computed key.
const Marked = /* @__PURE__ */ (() =>
  class {
    constructor(
      readonly tag: number,
      readonly value: unknown,
    ) {}

    [writeSelf](writer: Writer): void {
      const { context, config } = writer;
      const outer = context.bytesTag;
      const entry: EncodingTagEntry | undefined = config.tags.get(this.tag);
      // Zero tells the `bytes` hook that an enclosing tag already speaks for each byte string.
      context.bytesTag = entry?.tagsLeaves ? this.tag : 0;
      if (!entry?.tagsLeaves) writer.tag(this.tag);
      writer.enter(this);
      writer.value(this.value);
      writer.leave();
      context.bytesTag = outer;
    }
  })();

/** Marks a byte string, or all those inside a value, with an expected encoding. Works in any codec. */
export function withEncoding(value: unknown, encoding: Encoding): SelfWriting {
  return new Marked(tagOf(encoding), value);
}
