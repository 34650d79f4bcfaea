// What floods are put together from.
import { head } from '../inputs.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const join = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? hex(part) : part)));
const countOf = (item, size) => Math.floor(size / hex(item).length);
export const fill = (item, size) => Buffer.alloc(countOf(item, size) * hex(item).length, hex(item));
export const string = (major, content) => join(head(major, content.length), content);

export const arrayOf = (item) => (size) => join(head(4, countOf(item, size)), fill(item, size));

/** Copies of `pattern` in a container, each with another number at the `xxxxxxxx`. */
export const numbered =
  (major, pattern, numberAt = (index) => 2 ** 24 + index) =>
  (size) => {
    const item = pattern.replace('xxxxxxxx', '00000000');
    const [bytes, count] = [fill(item, size), countOf(item, size)];
    const at = pattern.replaceAll(' ', '').indexOf('x') / 2;
    for (let index = 0; index < count; index++) {
      bytes.writeUInt32BE(numberAt(index) >>> 0, index * (bytes.length / count) + at);
    }
    return join(head(major, count), bytes);
  };

/** Four ASCII characters from `@` on. */
export const letters = (index) =>
  0x40404040 |
  (index & 63) |
  ((index << 2) & 0x3f00) |
  ((index << 4) & 0x3f0000) |
  ((index << 6) & 0x3f000000);
