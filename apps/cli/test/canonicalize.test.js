import { createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { parseDiagnostic } from '@cborkit/diagnostic';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toHex } from '#test/bytes';
import { bytesOf, expectFailure, linesOf } from './run.js';

const hexOf = (notation) => toHex(parseDiagnostic(notation));

// Each case is [input, output], or one notation for what must not change.
const cases = {
  '': [
    ['[1.0_3, -0.0_2, 100000.0_3, 1.1]', '[1.0, -0.0, 100000.0, 1.1]'],
    ['{1.0: 0, "1": 0, h\'31\': 0, 1: 0}', '{1: 0, h\'31\': 0, "1": 0, 1.0: 0}'],
    ['{-1: 0, 24: 0}', '{24: 0, -1: 0}'],
    ['{{2: 0, 1: 0}: 0, [_ ]: 0}', '{[]: 0, {1: 0, 2: 0}: 0}'],
    ['[_ (_ "a", "b"), (_ h\'01\'), 1_3, 6_2(0)]', '["ab", h\'01\', 1, 6(0)]'],
    [`[_ ${'0, '.repeat(300)}]`, `[${'0, '.repeat(300)}]`],
    ["[2(h'0001'), 3(h''), 2(h'00010000000000000000')]", '[1, -1, 18446744073709551616]'],
    ["[float'7ff8000020000000', float'ffc00000', NaN_3]", "[float'7fc00001', float'fe00', NaN]"],
    ["float'7ff0000000000001'"],
    ['[0("2013-03-21T20:04:00.000+01:00"), 1(1.0), 258([2, 1]), 55799(0), 24(<<1_1>>)]'],
    ['[undefined, simple(99), -18446744073709551616, 18446744073709551615(0), "e\\u0301"]'],
  ],
  '--key-order length-first': [['{24: 0, -1: 0}', '{-1: 0, 24: 0}']],
  '-p dag-cbor': [['{_ "bb": 1.0, "c": 1_1}', '{"c": 1, "bb": 1.0_3}']],
  '-p dcbor': [['{_ 2: 1.0, 1: "e\\u0301", 3: float\'7e01\'}', '{1: "\\u00e9", 2: 1, 3: NaN}']],
  '-p ctap2': [['{_ -1: 1.0_3, 24: 1_1}', '{24: 1, -1: 1.0_3}']],
  '-p cose': [
    [
      "18([_ <<{1: -7_0}>>, {5: h'', 4: h''}, null, h''])",
      "18([<<{1: -7_0}>>, {4: h'', 5: h''}, null, h''])",
    ],
  ],
  '-p kubernetes': [
    ["{_ 'b': 22(h'ff'), 'a': \"x\", 'c': 1.0_3}", "55799({'a': \"x\", 'b': 22(h'ff'), 'c': 1.0})"],
    ["55799({'a': 'b'})"],
  ],
};

test.concurrent.each(Object.entries(cases))('canonicalize %s', async (options, pairs) => {
  const expected = pairs.map((pair) => hexOf(pair.at(-1)));
  const input = pairs.map((pair) => hexOf(pair[0])).join('\n');
  expect(await linesOf(`canonicalize -f hex -t hex ${options}`, input)).toEqual(expected);
  await bytesOf(`validate -f hex --canonical --ignore-tags ${options}`, expected.join('\n'));
});

test.concurrent.each([
  ['', '{"x": {1: 0, 1_1: 0}}', 1, /offset 6 in \$\["x"\]\[1\] \[duplicate-key/],
  ['', '"" + h\'c0ae\'', 1, /invalid-utf8/],
  ['-p dcbor', '{1: 0, 1.0: 0}', 1, /duplicate-key/],
  ['-p dag-cbor', '[1(0)]', 3, /offset 1 in \$\[0\] \[refused-tag/],
  ['-p dag-cbor', "42(h'01')", 1, /tag-content/],
  ['-p kubernetes', '{"a": 0, \'a\': 0}', 1, /duplicate-key/],
])('canonicalize %s refuses %s', (options, notation, status, message) =>
  expectFailure(`canonicalize -f hex ${options}`, hexOf(notation), status, message),
);

test('agrees with the deterministic codec on generated values', async () => {
  const values = fc.sample(fc.jsonValue({ maxDepth: 4 }), { seed: 8949, numRuns: 500 });
  const [plain, sorted] = [[], deterministic()].map((extensions) => createCodec({ extensions }));
  const input = Buffer.concat(values.map((value) => plain.encode(value)));
  expect(await linesOf('canonicalize -f binary -t hex', input)).toEqual(
    values.map((value) => toHex(sorted.encode(value))),
  );
});
