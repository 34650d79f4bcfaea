import { LimitError, Reader } from '@cborkit/core';
import { leastSize } from '../inspect.js';
import type { ExtensionSpec } from '../spec.js';
import { attempt, codecOf, errorOf, fail, samples } from '../subject.js';

/** The budget is an estimate: an item may make this many bytes more than it charges. */
const allowance = 256;

/** What an example decodes to is charged to `maxMemory`, and a budget that is too small is a `LimitError`. */
export function expectMemoryCharged(spec: ExtensionSpec): void {
  const codec = codecOf(spec);
  for (const { bytes, hex } of samples(spec, 'decode')) {
    const reader = new Reader(codec.config, bytes);
    const size = leastSize(
      attempt(`decoding ${hex}`, () => reader.item(codec.read)),
      bytes.buffer,
    );
    const charged = reader.memory;
    if (size > charged + allowance) {
      fail(
        `decoding ${hex} made at least ${size} bytes, and charged ${charged}: call reader.charge() for the rest`,
      );
    }
    if (!charged) continue;
    const what = `decoding ${hex} with a maxMemory of ${charged - 1}`;
    const tight = codecOf({ ...spec, options: { ...spec.options, maxMemory: undefined } }, [
      spec.extension(),
      { name: 'testkit', overrides: true, options: { maxMemory: charged - 1 } },
    ]);
    const error = errorOf(what, () => tight.decode(bytes), ': let a LimitError pass');
    if (!(error instanceof LimitError)) fail(`${what} threw ${error}, not LimitError`, error);
  }
}
