import { encode } from '@cborkit/core';
import { Tokenizer } from '@cborkit/raw';

const maxLength = 4096;
const join = (...parts) => new Uint8Array(Buffer.concat(parts));
const replace = (bytes, start, end, ...parts) =>
  join(bytes.subarray(0, start), ...parts, bytes.subarray(end));
const hex = (text) => Buffer.from(text, 'hex');

function rangeOf(bytes, { below }) {
  const start = below(bytes.length + 1);
  return [start, Math.min(bytes.length, start + below(1 << below(6)) + 1)];
}

function editByte(bytes, random, edit) {
  const at = random.below(bytes.length);
  return bytes.map((byte, index) => (index === at ? edit(byte) : byte));
}

/** Edits that know nothing of the format. `corpus` has `seeds` (whole inputs) and `words` (telling pieces). */
const byteEdits = [
  (bytes, random) => editByte(bytes, random, (byte) => byte ^ (1 << random.below(8))),
  (bytes, random) => editByte(bytes, random, (byte) => byte + random.pick([-1, 1])),
  (bytes, random) => editByte(bytes, random, () => random.below(256)),
  (bytes, random) => bytes.slice(0, random.below(bytes.length)),
  (bytes, random) => replace(bytes, ...rangeOf(bytes, random)),
  (bytes, random, { words }) => replace(bytes, ...rangeOf(bytes, random), random.pick(words)),
  (bytes, random, { words }) => {
    const at = random.below(bytes.length + 1);
    return replace(bytes, at, at, random.pick(words));
  },
  (bytes, random) => {
    const [start, end] = rangeOf(bytes, random);
    const copies = 1 << random.below(random.below(12) + 1);
    return replace(bytes, start, start, ...Array(copies).fill(bytes.subarray(start, end)));
  },
  (bytes, random, { seeds }) => {
    const other = random.pick(seeds);
    return replace(bytes, ...rangeOf(bytes, random), other.subarray(...rangeOf(other, random)));
  },
];

const knownItems = new WeakMap();

/** Where each item lies, as far as the bytes are well-formed. */
function itemsOf(bytes) {
  if (knownItems.has(bytes)) return knownItems.get(bytes);
  const items = [];
  const open = [];
  const tokens = new Tokenizer(bytes);
  try {
    while (tokens.next()) {
      const { type, start, headEnd, end, major, argument, info } = tokens;
      if (type === 'end') items.push({ ...open.pop(), end });
      else
        (info === 31 || (major > 3 && major < 7) ? open : items).push({
          start,
          headEnd,
          end,
          major,
          argument,
        });
    }
  } catch {
    // What came before the fault is enough to edit.
  }
  knownItems.set(bytes, items);
  return items;
}

function anyItem(bytes, random) {
  const item = random.pick(itemsOf(bytes));
  return bytes.subarray(item?.start, item?.end);
}

function head(major, argument, size) {
  const bytes = Buffer.alloc(9);
  bytes.writeBigUInt64BE(BigInt.asUintN(64, BigInt(argument)), 1);
  bytes[8 - size] = (major << 5) | (24 + Math.log2(size));
  return bytes.subarray(8 - size);
}

const wrappers = [
  '81',
  'a100',
  'c0',
  'c1',
  'c2',
  'c4',
  'd5',
  'd6',
  'd7',
  'd82a',
  'd83d',
  'd90102',
  'd9d9f7',
].map(hex);
const stop = hex('ff');

/** Edits of one CBOR item. Most keep the input well-formed, and so reach the checks behind the parser. */
const itemEdits = [
  ({ random, corpus }) => [random.pick(corpus.words)],
  ({ random, corpus }) => [random.pick(corpus.words)],
  ({ random, corpus }) => [anyItem(random.pick(corpus.seeds), random)],
  ({ random, bytes }) => [anyItem(bytes, random)],
  ({ random, whole }) => [random.pick(wrappers), whole],
  ({ random, whole }) => [hex(random.pick(['', 'd818'])), encode(whole)],
  ({ random, item, content }) => [head(item.major, item.argument, 1 << random.below(4)), content],
  ({ random, item: { major, argument }, whole, content }) => {
    const indefinite = Uint8Array.of((major << 5) | 31);
    if (major !== 2 && major !== 3) return argument < 0 ? [whole] : [indefinite, content, stop];
    const cut = random.below(content.length + 1);
    const chunks = [content.subarray(0, cut), content.subarray(cut)];
    return [indefinite, ...chunks.flatMap((chunk) => [head(major, chunk.length, 2), chunk]), stop];
  },
  ({ random, corpus, item: { major, argument }, content }) => {
    const added = [random.pick(corpus.words), anyItem(random.pick(corpus.seeds), random)];
    return [head(major, Number(argument) + 1, 1), content, ...added.slice(major === 5 ? 0 : 1)];
  },
  // A string may hold CBOR or a format of its own: it is edited inside, and gets the right length.
  ({ random, corpus, item: { major }, content }) => {
    const edited = editOnce(content, random, corpus);
    if (major !== 2 && major !== 3) return [edited];
    const string = encode(edited);
    string[0] |= major << 5;
    return [string];
  },
];

function editOnce(bytes, random, corpus) {
  const item = corpus.isCbor && random.below(3) && random.pick(itemsOf(bytes));
  if (!item) return random.pick(byteEdits)(bytes, random, corpus);
  const whole = bytes.subarray(item.start, item.end);
  const content = bytes.subarray(item.headEnd, item.end);
  const parts = random.pick(itemEdits)({ random, corpus, bytes, item, whole, content });
  return replace(bytes, item.start, item.end, ...parts);
}

/** One of the corpus's seeds, after one to four edits. */
export function mutate(corpus, random) {
  let bytes = random.pick(corpus.seeds);
  for (let edits = random.pick([1, 1, 1, 2, 2, 3, 4]); edits; edits--) {
    bytes = editOnce(bytes, random, corpus).subarray(0, maxLength);
  }
  return bytes;
}
