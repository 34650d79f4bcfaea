// Runs on every runtime, so it uses no Node built-in.
import { show } from './show.js';

const utf8 = (text) => new TextEncoder().encode(text);
const sameBytes = (a, b) => a.length === b.length && a.every((byte, index) => byte === b[index]);

function check(condition, what) {
  if (!condition) throw new Error(what);
}

function refuses(action, type) {
  try {
    action();
  } catch (error) {
    return check(error instanceof type, `threw ${error}`);
  }
  throw new Error('was accepted');
}

function vectorCase({ CborError, createCodec, standardCodec }, vector) {
  const bytes = Uint8Array.from(vector.bytes);
  if (vector.fail) return refuses(() => standardCodec.decode(bytes), CborError);
  const shown = show(createCodec().decode(bytes));
  check(shown === vector.shown, `decoded as ${shown}`);
  const codec = createCodec({ floats: vector.boxed ? 'boxed' : 'number' });
  if (vector.roundtrip) check(sameBytes(codec.encode(codec.decode(bytes)), bytes), 'encoded differently');
}

/** A text item made by hand, as a view into a larger buffer. */
function textItem(content) {
  const size = content.length;
  let head = [0x7a, size >> 24, size >> 16, size >> 8, size];
  if (size < 24) head = [0x60 + size];
  else if (size < 256) head = [0x78, size];
  else if (size < 65536) head = [0x79, size >> 8, size];
  const item = new Uint8Array(head.length + size + 6).fill(0xff).subarray(3, -3);
  item.set(head);
  item.set(content, head.length);
  return item;
}

function textCase({ cborToJson, decode, encode, jsonToCbor }, text) {
  const item = textItem(utf8(text));
  check(decode(item) === text, 'decoded differently');
  check(sameBytes(encode(text), item), 'encoded differently');
  const document = ['before', text, { [text]: text }, 'after'];
  const json = JSON.stringify(document);
  check(JSON.stringify(decode(encode(document))) === json, 'changed inside a document');
  check(JSON.stringify(JSON.parse(cborToJson(jsonToCbor(json)))) === json, 'changed in the JSON bridge');
}

function badTextCase({ createCodec, decode, encode, EncodeError, InvalidError }, text) {
  const replacing = createCodec({ invalidText: 'replace' });
  for (const bad of [[0xff], [0xc0, 0x80], [0xe2, 0x82], [0xed, 0xa0, 0x80], [0xf4, 0x90, 0x80, 0x80]]) {
    const item = textItem(Uint8Array.from([...utf8(text), ...bad]));
    refuses(() => decode(item), InvalidError);
    check(replacing.decode(item).startsWith(`${text}\ufffd`), 'bad UTF-8 was not replaced');
  }
  for (const lone of ['\ud800', '\udc00']) {
    refuses(() => encode(text + lone), EncodeError);
    const replaced = textItem(utf8(`${text}\ufffd`));
    check(sameBytes(replacing.encode(text + lone), replaced), 'a lone surrogate was not replaced');
  }
}

// The core picks a primitive by a string's length and by where its first non-ASCII character is.
const units = ['a', '\0', 'é', '水', '𐅑', '\ufeff', '\ufffd', 'aé水𐅑'];
const counts = [0, 1, 7, 23, 24, 39, 40, 127, 128, 129, 255, 256, 1025, 33_000, 70_000];
const texts = units.flatMap((unit) =>
  counts.flatMap((count) => [
    [`${count} of ${show(unit)}`, unit.repeat(count)],
    [`${show(unit)} after ${count} letters`, 'x'.repeat(count) + unit],
  ]),
);

/** Runs the vectors and the strings through `kit`, the exports of `cborkit`. */
export function runCases(kit, vectors) {
  const failures = [];
  function attempt(title, runCase, input) {
    try {
      runCase(kit, input);
    } catch (error) {
      failures.push(`${title}: ${error}`);
    }
  }
  for (const vector of vectors) attempt(vector.title, vectorCase, vector);
  for (const [title, text] of texts) {
    attempt(title, textCase, text);
    attempt(`a fault behind ${title}`, badTextCase, text);
  }
  return { vectors: vectors.length, strings: texts.length, failures };
}
