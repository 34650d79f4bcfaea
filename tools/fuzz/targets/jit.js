import { isDeepStrictEqual } from 'node:util';
import { createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { jit } from '@cborkit/jit';
import { standardTags } from '@cborkit/tags';
import { anyCbor, cbor } from '../corpora.js';
import { attempt, check } from '../verdict.js';

const { seeds } = cbor([
  '{"a": 1, "at": 1700000000000, "id": 70000, "low": -300, "name": "Ann", "ratio": 0.1, "truth": true}',
  '[{"a": [], "b": [{"c": null}, {"c": "é水"}]}, {"a": [1, -2, "x"], "c": {"c": 1(5)}}, {"a": [[1.1, 2.2]], "b": {}}]',
  '[{_ "a": 1, "b": {_ "c": 2}}, {_ "a": 1}, {_1 "a": 100000.5, "b": "a text of more than 23 bytes"}]',
  `{"a": h'${'00'.repeat(520)}', "b": [${'{"x": 1, "y": "z"}, '.repeat(24)}{"x": 2}]}`,
]);
const corpus = { ...anyCbor, seeds: [...seeds, ...seeds, ...anyCbor.seeds] };

/** @type {import('@cborkit/core').CodecOptions[]} */
const settings = [
  {},
  { extensions: [standardTags(), deterministic()] },
  { extensions: standardTags(), duplicateKeys: 'last', undefinedProperties: 'omit' },
  { maxDepth: 4, maxItems: 40, maxArrayLength: 6, maxMapSize: 7, maxStringSize: 12 },
];

function warmPair(options) {
  const plain = createCodec(options);
  const fast = plain.extend({ extensions: [jit({ threshold: 2 })] });
  for (let round = 0; round < 8; round++) {
    for (const seed of seeds) attempt(() => fast.encode(fast.decode(seed)));
  }
  return { plain, fast, left: 5000 };
}

const pairs = [];

function agreesWithCore(bytes, random) {
  const choice = random.below(settings.length);
  // A codec that has used up its room for code would test only what it had by then.
  if (!pairs[choice]?.left) pairs[choice] = warmPair(settings[choice]);
  pairs[choice].left--;
  const { plain, fast } = pairs[choice];
  function compare(method, input) {
    const summary = ({ value, error }) => (error ? [error.code, error.message, error.path] : { value });
    const expected = attempt(() => plain[method](input));
    for (let round = 0; round < 3; round++) {
      const found = attempt(() => fast[method](input));
      check(isDeepStrictEqual(summary(found), summary(expected)), `jit() changes nothing in ${method}`);
    }
    if (expected.error) throw expected.error;
    return expected.value;
  }
  compare('encode', compare('decode', bytes));
}

export const jitTargets = { jit: [corpus, agreesWithCore] };
