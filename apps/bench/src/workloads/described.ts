// Real Cardano blocks with the CDDL schema that describes them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transform } from 'esbuild';
import { dataRoot } from '../paths.js';
import { type Document, fromCbor, outside, readText, splitSequence } from './documents.js';
import { times } from './random.js';

export const cardanoSchemas = join(dataRoot, 'cddl/real/cardano');

const [arrayOfAnyLength, end] = [Uint8Array.of(0x9f), Uint8Array.of(0xff)];

async function generateModule(sources: string[]): Promise<string> {
  const { generateTypeScript, parseCddl } = await import('@cborkit/cddl');
  const options = { rules: ['root'], runtime: import.meta.resolve('@cborkit/cddl/runtime') };
  const { code } = await transform(generateTypeScript(parseCddl(sources), options), { loader: 'ts' });
  return `data:text/javascript,${encodeURIComponent(code)}`;
}

const described = (
  name: string,
  root: string,
  arrange: (blocks: Uint8Array[]) => Uint8Array[],
): Document => ({
  name,
  async load() {
    const blocks = splitSequence(readFileSync(join(dataRoot, 'cardano/01285.chunk')));
    const sources = [`root = ${root}`, readText(cardanoSchemas, 'babbage.cddl')];
    return { ...fromCbor(name, arrange(blocks)), cddl: { sources, module: await generateModule(sources) } };
  },
});

/** The same blocks, `factor` times over in one item. */
const repeated = (factor: number) =>
  described(`blocks-x${factor}`, '[* [6, block]]', (blocks) => [
    Buffer.concat([arrayOfAnyLength, ...times(factor, () => blocks.slice(0, 40)).flat(), end]),
  ]);

export const describedBlocks = outside('cddl/real/cardano', () => [
  described('blocks', '[6, block]', (blocks) => blocks.slice(0, 400)),
  repeated(1),
  repeated(10),
]);
