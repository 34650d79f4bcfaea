import type { Codec, Extension } from '@cborkit/core';
import { fromHex } from '../hex.js';
import { mutableParts, render } from '../inspect.js';
import type { ExtensionSpec } from '../spec.js';
import { attempt, codecOf, expectExamples, expectSame, fail, samples } from '../subject.js';

const mostSteps = 32;

export function sharedState(spec: ExtensionSpec): void {
  const codec = codecOf(spec);
  expectOwnData(spec, codec);
  expectExamples(spec, codec, 'on later use, ');
  for (const { bytes, hex } of samples(spec, 'decode')) {
    for (let length = 1; length < bytes.length; length++)
      ignoring(() => codec.decode(bytes.slice(0, length)));
    expectExamples(spec, codec, `after ${hex} was cut off, `);
  }
  for (const refusal of spec.refuses ?? []) {
    ignoring(() => ('hex' in refusal ? codec.decode(fromHex(refusal.hex)) : codec.encode(refusal.value)));
    expectExamples(spec, codec, 'after a refusal, ');
  }
  for (const make of [spec.extension, ...(spec.variants ?? [])]) {
    exercise(spec, codecOf(spec, make()));
    expectExamples(spec, codec, 'after another codec was made and used, ');
  }
  expectExamples(spec, interrupted(spec, codec), 'with another call in the middle, ');
  expectRecovery(spec);
}

// These calls are made for what they may leave behind; other checks judge their outcome.
function ignoring(step: () => unknown): void {
  try {
    step();
  } catch {}
}

function exercise(spec: ExtensionSpec, codec: Codec): void {
  for (const { value, bytes } of samples(spec)) {
    ignoring(() => codec.encode(value));
    ignoring(() => codec.decode(bytes));
  }
}

/** A codec that runs all examples through `other` in the middle of its own items. */
function interrupted(spec: ExtensionSpec, other: Codec): Codec {
  return codecOf(spec, [spec.extension(), interrupter(() => exercise(spec, other))]);
}

/** An extension that calls `interrupt` from every check. */
function interrupter(interrupt: () => void): Extension {
  const hooks = { checkTag: interrupt, checkText: interrupt, checkFloat: interrupt, checkKey: interrupt };
  return { name: 'testkit', read: { ...hooks, checkHead: interrupt }, write: hooks };
}

/** Each example is failed at each of its first steps in turn, and the codec must be as good as new. */
function expectRecovery(spec: ExtensionSpec): void {
  let stepsLeft = -1;
  const failOnce = () => {
    if (!stepsLeft--) throw Object.freeze(new Error('a failure that the testkit caused'));
  };
  const codec = codecOf(spec, [spec.extension(), interrupter(failOnce)]);
  const failEachStep = (what: string, call: () => unknown) => {
    for (let step = 0; step < mostSteps; step++) {
      stepsLeft = step;
      ignoring(call);
      const hasFailed = stepsLeft < 0;
      stepsLeft = -1;
      if (!hasFailed) return;
      expectExamples(spec, codec, `after ${what} failed midway, `);
    }
  };
  for (const { value } of samples(spec, 'encode'))
    failEachStep(`encoding ${render(value)}`, () => codec.encode(value));
  for (const { bytes, hex } of samples(spec, 'decode'))
    failEachStep(`decoding ${hex}`, () => codec.decode(bytes));
}

/** Arguments stay as they were, and results share nothing with the input or with each other. */
function expectOwnData(spec: ExtensionSpec, codec: Codec): void {
  for (const { value } of samples(spec, 'encode')) {
    const before = render(value);
    attempt(`encoding ${before}`, () => codec.encode(value));
    if (render(value) !== before) fail(`encoding ${before} changed it to ${render(value)}`);
  }
  const kept: [hex: string, result: unknown, rendered: string][] = [];
  for (const { bytes, hex } of samples(spec, 'decode')) {
    const [first, second] = [0, 1].map(() => {
      const result = attempt(`decoding ${hex}`, () => codec.decode(bytes));
      if (render(bytes) !== render(fromHex(hex))) fail(`decoding ${hex} changed its input`);
      return result;
    });
    const parts = new Set(mutableParts(first));
    const shared = mutableParts(second).find((part) => parts.has(part));
    if (shared) fail(`two results of ${hex} share the mutable ${render(shared)}`);
    const rendered = render(first);
    if (codec.config.bytes === 'copy') {
      bytes.set(bytes.map((byte) => ~byte));
      if (render(first) !== rendered)
        fail(`the result of ${hex} is a view of the input, and changed with it`);
    }
    kept.push([hex, first, rendered]);
  }
  for (const [hex, result, rendered] of kept) {
    expectSame(`looking at the result of ${hex} after later calls`, render(result), rendered);
  }
}
