import fc from 'fast-check';
import { floatItem, identity, intItem, toHex } from './items.js';

const text = (value) => ['text', value];
const simple = (number) => ['simple', number];
const mapOf = (keys) => ['map', keys.map((key, index) => [key, intItem(index)])];
const range = (length) => Array.from({ length }, (_, index) => index);

/** Values on each side of every boundary in the format, and those that libraries are known to trip on. */
export function edgeCases() {
  const limits = [0n, 24n, ...[8n, 16n, 31n, 32n, 53n, 63n, 64n, 128n].map((bits) => 1n << bits)];
  const floats = [0, 1, 1.5, 1.1, 65504, 65505, 32768.5, 100000.5, 2 ** 31, 2 ** 32, 2 ** 53, 2 ** 64, 1e300];
  const tiny = [2 ** -14, 2 ** -15, 2 ** -24, 3 * 2 ** -24, 2 ** -25, 1 + 2 ** -10, 1 + 2 ** -11, 2 ** -149];
  const extremes = [3.4028234663852886e38, Number.MIN_VALUE, Number.MAX_VALUE, Infinity];
  const times = [0, 1000, -1000, 1363896240500, 2164666742911, 2 ** 32 * 1000, -1500, 1];
  return [
    ...limits.flatMap((limit) => [limit - 1n, limit, -limit, -limit - 1n].map(intItem)),
    ...[...floats, ...tiny, ...extremes].flatMap((value) => [floatItem(value), floatItem(-value)]),
    floatItem(Number.NaN),
    ...[0, 23, 24, 255, 256, 65535, 65536].flatMap((length) => [
      text('a'.repeat(length)),
      text('é'.repeat(length)),
      ['bytes', 'ab'.repeat(length)],
      ['array', range(length).map(intItem)],
      mapOf(range(length).map((index) => text(`k${index}`))),
    ]),
    ...['\0', '\ufeffa', '\ufffd', '\uffff', '水', '😀'].flatMap((start) => [
      text(start),
      text(start.padEnd(100)),
    ]),
    ...[0, 19, 20, 21, 22, 23, 32, 255].map(simple),
    ...times.map((time) => ['time', time]),
    ...[7n, 200n, 60000n, (1n << 32n) + 200n, (1n << 64n) - 1n].map((tag) => ['tag', `${tag}`, text('a')]),
    mapOf(['b', 'aa', '10', '9', '', 'é', '\uffff', '😀'].map(text)),
    mapOf(['__proto__', 'constructor'].map(text)),
    mapOf([...[24, -1, 1000, -25, 1].map(intItem), text('1')]),
    mapOf([simple(21), simple(22), floatItem(1.5), intItem(256)]),
    mapOf([['bytes', '0102'], ['bytes', '03'], text('a')]),
    mapOf([['array', [intItem(1000)]], ['array', [-1, 0].map(intItem)], text('aa')]),
    range(30).reduce((inner) => ['array', [inner]], /** @type {unknown} */ (intItem(0))),
  ];
}

const integers = fc
  .tuple(fc.constantFrom(6, 9, 17, 33, 54, 64), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n))
  .map(([bits, value]) => intItem(BigInt.asIntN(bits, value)));
const halves = fc
  .tuple(fc.integer({ min: -2047, max: 2047 }), fc.integer({ min: -24, max: 4 }))
  .map(([significand, exponent]) => significand * 2 ** exponent);
const texts = fc.oneof(fc.string(), fc.string({ unit: 'binary', maxLength: 80, size: 'max' })).map(text);
const leaves = fc.oneof(
  { weight: 6, arbitrary: integers },
  { weight: 6, arbitrary: texts },
  { weight: 4, arbitrary: fc.oneof(halves, fc.float(), fc.double()).map(floatItem) },
  { weight: 2, arbitrary: fc.uint8Array({ maxLength: 40, size: 'max' }).map((b) => ['bytes', toHex(b)]) },
  { weight: 2, arbitrary: fc.constantFrom(20, 21, 22).map(simple) },
  { weight: 1, arbitrary: fc.bigInt(-(2n ** 200n), 2n ** 200n).map(intItem) },
  { weight: 1, arbitrary: fc.integer({ min: 0, max: 4e9 }).map((seconds) => ['time', seconds * 1000]) },
);

const { item } = fc.letrec((tie) => {
  const maps = (keys) =>
    fc
      .uniqueArray(fc.tuple(keys, tie('item')), { maxLength: 6, selector: ([key]) => identity(key) })
      .map((entries) => ['map', entries]);
  return {
    item: fc.oneof(
      { maxDepth: 3 },
      { weight: 5, arbitrary: leaves },
      { weight: 2, arbitrary: fc.array(tie('item'), { maxLength: 6 }).map((items) => ['array', items]) },
      { weight: 2, arbitrary: maps(texts) },
      { weight: 1, arbitrary: maps(fc.oneof(integers, texts)) },
      // No peer gives these tags a meaning.
      { weight: 1, arbitrary: fc.tuple(fc.constant('tag'), fc.constantFrom('200', '60000'), tie('item')) },
    ),
  };
});

export const generatedCases = (count, seed) => fc.sample(item, { numRuns: count, seed });
