import { utf8Write } from '../runtime.js';

const encoder = /* @__PURE__ */ new TextEncoder();

/** Writes `text` as UTF-8, with lone surrogates as U+FFFD, and returns the number of bytes. */
export const encodeUtf8 = (text: string, bytes: Uint8Array, offset: number): number =>
  utf8Write?.call(bytes, text, offset, text.length * 3) ??
  encoder.encodeInto(text, bytes.subarray(offset)).written;

const nativeCheck = /* @__PURE__ */ (() => ('' as { isWellFormed?(this: string): boolean }).isWellFormed)();

export const isWellFormed = (text: string): boolean => nativeCheck?.call(text) ?? !/\p{Cs}/u.test(text);

/** Writes `text` if it is ASCII, four characters to a store. Cheaper than a call into the runtime when short. */
export function encodeAscii(text: string, view: DataView, offset: number): boolean {
  const length = text.length;
  let index = 0;
  for (; index + 4 <= length; index += 4) {
    const a = text.charCodeAt(index);
    const b = text.charCodeAt(index + 1);
    const c = text.charCodeAt(index + 2);
    const d = text.charCodeAt(index + 3);
    if ((a | b | c | d) > 127) return false;
    view.setInt32(offset + index, a | (b << 8) | (c << 16) | (d << 24), true);
  }
  for (; index < length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 127) return false;
    view.setUint8(offset + index, unit);
  }
  return true;
}
