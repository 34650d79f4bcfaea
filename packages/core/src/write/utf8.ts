const encoder = /* @__PURE__ */ new TextEncoder();

/** Writes `text` as UTF-8, with lone surrogates as U+FFFD, and returns the number of bytes. */
export function encodeUtf8(text: string, bytes: Uint8Array, offset: number): number {
  return encoder.encodeInto(text, bytes.subarray(offset)).written;
}

export const hasLoneSurrogate = (text: string): boolean => /\p{Cs}/u.test(text);
