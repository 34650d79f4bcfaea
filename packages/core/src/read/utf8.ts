const strict = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const lenient = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });

/** Decodes a range as UTF-8. Invalid bytes become U+FFFD when `replace` is set, else give `undefined`. */
export function decodeUtf8(
  bytes: Uint8Array,
  start: number,
  end: number,
  replace: boolean,
): string | undefined {
  if (end - start < 16) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 128) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  try {
    return (replace ? lenient : strict).decode(bytes.subarray(start, end));
  } catch {
    return undefined;
  }
}
