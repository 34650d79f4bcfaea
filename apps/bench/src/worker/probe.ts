// Measurements that need a fresh Node process each. Prints its result as JSON.
import { readFileSync } from 'node:fs';
import { cborkit, cborX } from '../contenders/codecs.js';
import { expectEqual } from '../contenders/contender.js';
import { times } from '../workloads/random.js';
import { peakRise } from './peak-memory.js';

/** Decodes the sequence on stdin, keeping nothing. */
async function sequence() {
  const { decodeStream } = await import('@cborkit/stream');
  let items = 0;
  for await (const _ of decodeStream(process.stdin)) items++;
  return { items, peakBytes: process.resourceUsage().maxRSS * 1024 };
}

/** One call on the document in `base`.json and `base`.cbor, and a check of its result. */
async function prepareCall(library: string, direction: string, base: string) {
  const codec = await (library === 'cborkit' ? cborkit() : cborX({ name: base, cbor: [], json: [] }));
  const readValue = () => JSON.parse(readFileSync(`${base}.json`, 'utf8'));
  if (direction === 'encode') {
    const value = readValue();
    const call = () => codec.encode(value);
    return { call, check: (bytes: unknown) => expectEqual(codec.decode(bytes as Uint8Array), value) };
  }
  const file = readFileSync(`${base}.cbor`);
  const bytes = new Uint8Array(file.buffer, file.byteOffset, file.length);
  return { call: () => codec.decode(bytes), check: (value: unknown) => expectEqual(value, readValue()) };
}

/** Milliseconds per call, in three samples after warming up. */
async function time(library: string, direction: string, base: string, calls: string, warmUp: string) {
  const { call, check } = await prepareCall(library, direction, base);
  const warmUntil = performance.now() + Number(warmUp);
  while (performance.now() < warmUntil) call();
  let result: unknown;
  const samples = times(3, () => {
    const start = performance.now();
    for (let count = 0; count < Number(calls); count++) {
      result = undefined;
      result = call();
    }
    return (performance.now() - start) / Number(calls);
  });
  check(result);
  return samples;
}

const memory = async (library: string, direction: string, base: string) =>
  peakRise((await prepareCall(library, direction, base)).call);

/** Milliseconds from a schema's text to its codec. */
async function loadCddl(path: string) {
  const { parseCddl } = await import('@cborkit/cddl');
  const { bind } = await import('@cborkit/schema');
  const text = readFileSync(path, 'utf8');
  const start = performance.now();
  bind(parseCddl(text).schema());
  return performance.now() - start;
}

const probes: Record<string, (...args: string[]) => Promise<unknown>> = { sequence, time, memory, loadCddl };
const [name, ...args] = process.argv.slice(2);
console.log(JSON.stringify(await probes[name](...args)));
