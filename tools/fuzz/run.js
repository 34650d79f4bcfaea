import { mutate } from './mutate.js';
import { randomFor } from './random.js';
import { agreementTargets } from './targets/agreement.js';
import { cborTargets } from './targets/cbor.js';
import { cddlTargets } from './targets/cddl.js';
import { extensionTargets } from './targets/extensions.js';
import { jitTargets } from './targets/jit.js';
import { leftoverTargets } from './targets/leftovers.js';
import { presetTargets } from './targets/presets.js';
import { quickPathTargets } from './targets/quick-paths.js';
import { tagTargets } from './targets/tags.js';
import { textTargets } from './targets/text.js';
import { isRefusal } from './verdict.js';

/** Each target is a corpus, and a function that takes an input and throws unless it accepts it. */
export const targets = {
  ...cborTargets,
  ...leftoverTargets,
  ...agreementTargets,
  ...quickPathTargets,
  ...textTargets,
  ...presetTargets,
  ...tagTargets,
  ...extensionTargets,
  ...jitTargets,
  ...cddlTargets,
};

/** Runs the cases `from` to `from + count` of a target. Of the bugs with one message, the shortest is kept. */
export function fuzz([corpus, run], { seed, from, count }) {
  const result = { accepted: 0, refused: 0, failed: 0, codes: new Set(), bugs: new Map() };
  for (let index = from; index < from + count; index++) {
    const random = randomFor(seed, index);
    const input = mutate(corpus, random);
    try {
      run(input, random);
      result.accepted++;
    } catch (error) {
      if (isRefusal(error)) {
        result.refused++;
        result.codes.add(error.code);
        continue;
      }
      result.failed++;
      const kind = `${error?.message}`.replace(/ at offset.*/s, '');
      if (!(result.bugs.get(kind)?.input.length <= input.length))
        result.bugs.set(kind, { index, input, error });
    }
  }
  return result;
}
