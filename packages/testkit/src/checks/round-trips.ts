import { toHex } from '../hex.js';
import type { ExtensionSpec } from '../spec.js';
import { attempt, codecOf, expectExamples, expectSame, samples } from '../subject.js';

export function roundTrips(spec: ExtensionSpec): void {
  const codec = codecOf(spec);
  expectExamples(spec, codec);
  // Comparing values cannot see private fields; writing what was read does.
  for (const { bytes, hex } of samples(spec).filter(({ only }) => !only)) {
    const what = `encoding what ${hex} decodes to`;
    expectSame(what, toHex(attempt(what, () => codec.encode(codec.decode(bytes)))), hex);
  }
}
