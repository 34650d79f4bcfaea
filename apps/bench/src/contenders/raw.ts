import { inputsOf, valuesOf } from '../workloads/workload.js';
import { type Contender, expectEqual } from './contender.js';

/** The path to the last leaf: the worst case for a lookup, which has to pass everything else. */
function lastLeaf(root: unknown) {
  const path: (string | number)[] = [];
  let leaf = root;
  while (typeof leaf === 'object' && leaf !== null) {
    const key = Array.isArray(leaf) ? leaf.length - 1 : Object.keys(leaf).at(-1);
    if (key === undefined || key === -1) break;
    path.push(key);
    leaf = Reflect.get(leaf, key);
  }
  return { path, leaf };
}

export const raw: Record<string, Contender> = {
  async isWellFormed(workload) {
    const { isWellFormed } = await import('@cborkit/raw');
    const inputs = inputsOf(workload);
    for (const bytes of inputs)
      expectEqual([isWellFormed(bytes), isWellFormed(bytes.slice(0, -1))], [true, false]);
    return { decode: { inputs, run: (bytes: Uint8Array) => isWellFormed(bytes) } };
  },
  async rawAt(workload) {
    const { rawAt } = await import('@cborkit/raw');
    const { encode } = await import('@cborkit/core');
    const inputs = inputsOf(workload);
    const targets = (valuesOf(workload) ?? []).map(lastLeaf);
    const run = (bytes: Uint8Array, index: number) => rawAt(bytes, targets[index].path);
    expectEqual(
      inputs.map(run),
      targets.map(({ leaf }) => encode(leaf)),
    );
    return { decode: { inputs, run } };
  },
};
