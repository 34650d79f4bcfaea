import fc from 'fast-check';

function head(major, argument, widen) {
  const infos = [0, 1, 2, 4, 8]
    .map((size, index) => ({ size, info: size ? 23 + index : Number(argument) }))
    .filter(({ size }) => BigInt(argument) < (size ? 1n << BigInt(size * 8) : 24n));
  const { size, info } = infos[widen % infos.length];
  const rest = size
    ? Buffer.from(
        BigInt(argument)
          .toString(16)
          .padStart(size * 2, '0'),
        'hex',
      )
    : [];
  return [(major << 5) | info, ...rest];
}

const widen = fc.oneof(fc.constant(0), fc.nat(4));
const argument = fc.oneof(fc.nat(30), fc.nat(70000), fc.bigInt(0n, 2n ** 64n - 1n));
const byteList = (minLength, maxLength) => fc.array(fc.nat(255), { minLength, maxLength, size: 'max' });
const content = fc.oneof(
  byteList(0, 12),
  byteList(250, 270),
  fc.string({ unit: 'binary' }).map((text) => [...Buffer.from(text)]),
  fc.string({ unit: 'binary-ascii' }).map((text) => [...Buffer.from(text)]),
);
const string = (major, contents = content) =>
  fc.tuple(contents, widen).map(([bytes, width]) => [...head(major, bytes.length, width), ...bytes]);
const chunked = (major) =>
  fc.array(string(major), { maxLength: 3 }).map((chunks) => [(major << 5) | 31, ...chunks.flat(), 255]);
// The first two bytes hold the sign and exponent, so these give zeros, subnormals, infinities and NaNs.
const floatStart = fc.constantFrom(
  [0, 0],
  [128, 0],
  [124, 0],
  [126, 0],
  [254, 0],
  [127, 128],
  [127, 192],
  [127, 240],
  [127, 248],
  [255, 248],
  [63, 240],
);
const float = fc
  .tuple(
    fc.nat(2),
    fc.oneof(floatStart, byteList(2, 2)),
    fc.oneof(fc.constant(Array(6).fill(0)), byteList(6, 6)),
  )
  .map(([width, start, rest]) => [0xf9 + width, ...[...start, ...rest].slice(0, 2 << width)]);
const container = (major, members) =>
  fc
    .tuple(fc.array(members, { maxLength: 4 }), widen, fc.boolean())
    .map(([list, width, isIndefinite]) =>
      isIndefinite
        ? [(major << 5) | 31, ...list.flat(), 255]
        : [...head(major, list.length, width), ...list.flat()],
    );
const tagged = (tag, inner) =>
  fc.tuple(tag, widen, inner).map(([number, width, rest]) => [...head(6, number, width), ...rest]);

/** Any well-formed item, in any of its encodings, valid or not. */
export const wellFormed = fc
  .letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 4 },
      fc.tuple(fc.nat(1), argument, widen).map((parts) => head(...parts)),
      fc
        .nat(255)
        .filter((simple) => simple >> 3 !== 3)
        .map((simple) => head(7, simple, 0)),
      float,
      string(2),
      string(3),
      chunked(2),
      chunked(3),
      string(2, tie('item')),
      tagged(argument, tie('item')),
      tagged(fc.constantFrom(2, 3), string(2)),
      container(4, tie('item')),
      container(
        5,
        fc.tuple(tie('item'), tie('item')).map((pair) => pair.flat()),
      ),
    ),
  }))
  .item.map((bytes) => Uint8Array.from(bytes));
