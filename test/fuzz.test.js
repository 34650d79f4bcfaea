import { createCodec, decode, defineTag } from '@cborkit/core';
import { expect, test } from 'vitest';
import { anyCbor } from '../tools/fuzz/corpora.js';
import { fuzz, targets } from '../tools/fuzz/run.js';
import { staysExact } from '../tools/fuzz/targets/checks.js';

const range = { seed: 1, from: 0, count: 500 };
const careless = createCodec({ extensions: defineTag({ tag: 1, decode: (content) => content.no.such }) });

test.each(Object.keys(targets))('the %s target passes, and accepts some mutated input', (name) => {
  const { accepted, bugs } = fuzz(targets[name], range);
  expect([...bugs.values()]).toEqual([]);
  expect(accepted).toBeGreaterThan(0);
});

test.each([
  ['an error of another class', (bytes) => decode(bytes).no.such],
  ['a TypeError inside a CborError', (bytes) => careless.decode(bytes)],
  ['a wrong result', staysExact(createCodec())],
])('%s is a bug, which replays alone', (_, run) => {
  const [{ index, input }] = fuzz([anyCbor, run], range).bugs.values();
  const [again] = fuzz([anyCbor, run], { ...range, from: index, count: 1 }).bugs.values();
  expect(again.input).toEqual(input);
});
