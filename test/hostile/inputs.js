// Each kind of hostile input, in its forms. A form has `cbor`, `json` or `notation`, each a function of a
// scale, and may say what some readers must answer: `result`, or an error code.
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const repeat = (text, count) => Buffer.alloc(hex(text).length * count, hex(text));
const join = (...parts) => Buffer.concat(parts.map((part) => (typeof part === 'string' ? hex(part) : part)));
const million = 1_000_000;

/** The shortest head, so that canonical forms get past it. */
export function head(major, argument) {
  if (argument < 24) return Buffer.of((major << 5) | argument);
  const size = argument < 256 ? 1 : argument < 65536 ? 2 : 4;
  const bytes = Buffer.alloc(1 + size, (major << 5) | (24 + Math.log2(size)));
  bytes.writeUIntBE(argument, 1, size);
  return bytes;
}

const bytesOf = (content) => join(head(2, content.length), content);
const textOf = (text) => join(head(3, Buffer.byteLength(text)), Buffer.from(text));
const arrayOf = (item, count) => join(head(4, count), repeat(item, count));

/** Byte strings in byte strings, each between `before` and `after`. Built from the inside without copying. */
function embedded(levels, { before = 'd818', after = '', innermost = hex('00') } = {}) {
  const [opening, closing] = [hex(before), hex(after)];
  const bytes = Buffer.alloc(levels * (opening.length + 5) + innermost.length);
  let start = bytes.length - innermost.length;
  innermost.copy(bytes, start);
  for (let level = 0; level < levels; level++) {
    const length = head(2, bytes.length - start + level * closing.length);
    start -= length.length + opening.length;
    bytes.set(opening, start);
    bytes.set(length, start + opening.length);
  }
  return join(bytes.subarray(start), Buffer.alloc(levels * closing.length, closing));
}

/** `count` distinct entries, each with its number at the `xxxxxx` of a pattern; then the first again. */
function entries(pattern, count, { opening = head(5, count + 1) } = {}) {
  const bytes = repeat(pattern.replace('xxxxxx', '000000'), count + 1);
  const size = bytes.length / (count + 1);
  const at = pattern.replaceAll(' ', '').indexOf('x') / 2;
  for (let index = 0; index < count; index++) bytes.writeUIntBE(index, index * size + at, 3);
  return join(opening, bytes);
}

const everywhere = (answer, ...readers) => Object.fromEntries(readers.map((reader) => [reader, answer]));
const generic = ['core', 'tags', 'schema', 'stream', 'to JSON', 'COSE header', 'attestation statement'];
const textual = ['from JSON', 'from notation'];
const claim = (initial, code) => ({
  cbor: () => hex(`${initial} ffffffffffffffff 00`),
  expected: { core: code, tags: code, stream: code },
});
const deep = (cbor, texts = {}) => ({
  cbor: (scale) => cbor(million * scale),
  ...texts,
  expected: everywhere('max-depth', ...generic, 'notation', ...(texts.json ? textual : [])),
});
const longText = (opening) => (scale) => opening.repeat(million * scale);
const duplicated = (pattern, count = 20_000) => ({
  cbor: (scale) => entries(pattern, count * scale),
  expected: everywhere('duplicate-key', 'core', 'tags', 'schema', 'stream'),
});
const longBignum = (scale) => bytesOf(repeat('ff', 250_000 * scale));

export const hostileInputs = {
  'a claimed length of 2^64-1': {
    bytes: claim('5b', 'max-string-size'),
    text: claim('7b', 'max-string-size'),
    array: claim('9b', 'max-array-length'),
    map: claim('bb', 'max-map-size'),
    chunk: claim('5f 5b', 'max-string-size'),
    bignum: claim('c2 5b', 'max-string-size'),
    'typed array': claim('d856 5b', 'max-string-size'),
    link: claim('d82a 5b', 'max-string-size'),
    set: claim('d90102 9b', 'max-array-length'),
  },

  'nested arrays that each claim a large length': {
    'beyond the input': { cbor: () => repeat('9a 02000000', 1000), expected: { core: 'max-items' } },
    'just within the limits': { cbor: () => repeat('9a 00018000', 1000), expected: { core: 'truncated' } },
    'each within the input': {
      cbor: (scale) => join(repeat('9a 00018000', 1000), repeat('00', 100_000 * scale)),
      expected: { core: 'truncated' },
    },
    'as maps': { cbor: () => repeat('b9 c000 6161', 1000), expected: { core: 'truncated' } },
  },

  'a million levels': {
    arrays: deep((levels) => join(repeat('81', levels), '00'), {
      json: longText('['),
      notation: longText('['),
    }),
    maps: deep((levels) => repeat('a1 6161', levels), {
      json: longText('{"a":'),
      notation: longText('{1:'),
    }),
    'indefinite arrays': deep((levels) => repeat('9f', levels)),
    'maps as keys': { cbor: (scale) => repeat('a1', million * scale), expected: { core: 'max-depth' } },
    tags: {
      cbor: (scale) => join(repeat('c6', million * scale), '00'),
      notation: longText('6('),
      expected: everywhere('max-depth', 'core', 'tags', 'schema', 'stream', 'to JSON', 'from notation'),
    },
    'transparent tags': {
      cbor: (scale) => join(repeat('d9d9f7', million * scale), '00'),
      expected: everywhere('max-depth', 'tags', 'kubernetes'),
    },
    'embedded CBOR': {
      cbor: (scale) => embedded(million * scale),
      notation: longText('<<'),
      expected: { core: 'result', ...everywhere('max-depth', 'tags', 'recursive schema', 'from notation') },
    },
    'COSE recipients': {
      cbor: (scale) => join('d860 84 40 a0 f6', repeat('81 84 40 a0 f6', (million / 2) * scale)),
      expected: { COSE: 'max-depth' },
    },
  },

  'millions of empty chunks': {
    bytes: {
      cbor: (scale) => join('5f', repeat('40', 2 * million * scale), 'ff'),
      expected: everywhere('result', ...generic),
    },
    text: {
      cbor: (scale) => join('7f', repeat('60', 2 * million * scale), 'ff'),
      expected: everywhere('result', ...generic),
    },
    'in notation': {
      notation: (scale) => `(_ ${'"",'.repeat(2 * million * scale)})`,
      expected: { 'from notation': 'result' },
    },
  },

  'a huge bignum or exponent turned to text': {
    'bignum within the limit': {
      cbor: (scale) => join('c2', longBignum(scale)),
      expected: { tags: 'result', 'to JSON': 'max-digits', notation: 'result' },
    },
    'bignum beyond the limit': {
      cbor: (scale) => join('c3', bytesOf(repeat('ff', 2 * million * scale))),
      expected: { tags: 'max-bignum-size', 'to JSON': 'max-digits' },
    },
    mantissa: { cbor: (scale) => join('c4 82 21 c2', longBignum(scale)), expected: { tags: 'result' } },
    'decimal exponent': { cbor: () => hex('c4 82 1bffffffffffffffff 01'), expected: { tags: 'result' } },
    'negative exponent': { cbor: () => hex('c4 82 3a7fffffff 01'), expected: { tags: 'result' } },
    'binary exponent': { cbor: () => hex('c5 82 3b7fffffffffffffff 03'), expected: { tags: 'result' } },
    digits: {
      json: longText('9'),
      notation: longText('9'),
      expected: { 'from JSON': 'max-digits', 'from notation': 'number-too-long' },
    },
    'exponent digits': {
      json: (scale) => `1e${longText('9')(scale)}`,
      notation: (scale) => `0x1p${longText('9')(scale)}`,
      expected: { 'from JSON': 'number-range' },
    },
  },

  'many keys checked for duplicates': {
    'byte strings': duplicated('43 xxxxxx 00'),
    'long byte strings': duplicated(`59 0200 ${'00'.repeat(509)} xxxxxx 00`, 1000),
    arrays: duplicated('81 43 xxxxxx 00'),
    maps: duplicated('a2 00 00 01 43 xxxxxx 00'),
    'set members': {
      cbor: (scale) =>
        entries('43 xxxxxx', 20_000 * scale, { opening: join('d90102', head(4, 20_000 * scale + 1)) }),
      expected: { tags: 'duplicate-member' },
    },
    'keys in keys': {
      cbor: (scale) => join(repeat('a2 00 00', 500), arrayOf('01', 50_000 * scale), repeat('00', 500)),
      expected: { core: 'result' },
    },
    'embedded keys in keys': {
      cbor: (scale) =>
        embedded(300, {
          before: 'a2 00 00 d818',
          after: '00',
          innermost: bytesOf(repeat('01', 20_000 * scale)),
        }),
      expected: { tags: 'result' },
    },
    // V8 hashes a bigint by its low 64 bits. Only a limit on the size of maps bounds this.
    'bignums with one hash': {
      cbor: () => entries('c2 4c 01 xxxxxx 0000000000000000 00', 2000),
      expected: { tags: 'duplicate-key', 'advised limits': 'max-map-size' },
    },
    'in text': {
      json: (scale) =>
        `{${Array.from({ length: 50_000 * scale }, (_, index) => `"k${index}":0,`).join('')}"k0":0}`,
      expected: { 'from JSON': 'duplicate-key' },
    },
  },

  'long runs': {
    'one key': {
      cbor: (scale) => join(head(5, 40_000 * scale), repeat('6161 01 6162 6178', 20_000 * scale)),
      json: (scale) => `{${'"a":1,"b":"x",'.repeat(20_000 * scale)}"a":0}`,
      expected: everywhere('result', 'to JSON, last key wins', 'from JSON, last key wins'),
    },
    'critical labels': {
      cbor(scale) {
        const count = 10_000 * scale;
        const labels = (pattern) => entries(pattern, count, { opening: '' }).subarray(0, -pattern.length / 2);
        const critical = join(
          head(5, count + 1),
          '02',
          head(4, count),
          labels('1a01xxxxxx'),
          labels('1a01xxxxxx00'),
        );
        return join('d2 84', bytesOf(critical), head(5, count), labels('1a02xxxxxx00'), '40 40');
      },
      expected: { COSE: 'result' },
    },
    'combining marks': {
      cbor: (scale) => textOf(`a${'\u0301\u0316'.repeat(50_000 * scale)}`),
      expected: { core: 'result', dCBOR: 'max-combining-marks' },
    },
    'digits of a second': {
      cbor: (scale) => join('c0', textOf(`2000-01-01T00:00:00.${'0'.repeat(200_000 * scale)}1Z`)),
      expected: { tags: 'result' },
    },
    'segments of a URI': {
      cbor: (scale) =>
        join('d820', textOf(`http://a${'/b'.repeat(50_000 * scale)}${'/..'.repeat(50_000 * scale)}`)),
      expected: { tags: 'result' },
    },
    'joined strings': {
      notation: (scale) => `${'"a" + '.repeat(50_000 * scale)}"a"`,
      expected: { 'from notation': 'result' },
    },
    'blanks and zeros': {
      json: (scale) => `${longText(' ')(scale)}0.${longText('0')(scale)}1`,
      notation: (scale) => `${longText(' ')(scale)}h'${longText('00')(scale)}'`,
      expected: everywhere('result', ...textual),
    },
  },

  'small items that are large in memory': {
    'empty byte strings': {
      cbor: (scale) => arrayOf('40', 100_001 * scale),
      expected: { core: 'result', 'advised limits': 'max-items' },
    },
    'keys that look like indexes': {
      cbor: (scale) => arrayOf('a1 63393939 00', 40_000 * scale),
      expected: everywhere('result', 'core', 'records'),
    },
  },
};
