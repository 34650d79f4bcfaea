import { type SelfWriting, type Writer, writeSelf } from '@cborkit/core';
import { blankObject } from '@cborkit/core/kit';
import { type Encoding, tagOf } from './base-n.js';
import { spelling } from './spelling.js';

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
      const { stringsAsBytes, keysAsBytes } = config.facet(spelling) ?? blankObject();
      // Where strings are byte strings too, a tag around the whole value would catch them.
      const tagsLeaves = stringsAsBytes || keysAsBytes;
      // Zero tells the `bytes` hook that an enclosing tag already speaks for each byte string.
      context.bytesTag = tagsLeaves ? this.tag : 0;
      if (!tagsLeaves) writer.tag(this.tag);
      if (config.unknownTags === 'refuse' && !config.tags.has(this.tag)) writer.verify();
      writer.enter(this);
      writer.value(this.value);
      writer.leave();
      context.bytesTag = outer;
    }
  })();

/**
 * Marks a byte string, or all those inside a value, with an expected encoding. Works in any codec.
 * @param value Bytes, or a value with bytes inside.
 * @param encoding The encoding whose tag is written.
 * @example
 * encode(withEncoding(Uint8Array.of(0xab), 'base16')); // d7 41 ab
 */
export function withEncoding(value: unknown, encoding: Encoding): SelfWriting {
  return new Marked(tagOf(encoding), value);
}
