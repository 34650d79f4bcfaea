// JSON text to CBOR ("encode") and back ("decode").
import { inputsOf, valuesOf, type Workload } from '../workloads/workload.js';
import { cborX } from './codecs.js';
import { type Contender, type Entry, expectEqual } from './contender.js';

/** Reading a character joins a string that the engine still holds in pieces, as any use of it would. */
const flatten = (text: string) => text.charCodeAt(text.length >> 1);

// The bridge keeps a long integer exact, where `JSON.parse` rounds it.
const roundBigints = (_key: string, value: unknown) => (typeof value === 'bigint' ? Number(value) : value);

async function bridgeEntry(
  workload: Workload,
  toCbor: (text: string) => Uint8Array,
  toJson: (bytes: Uint8Array) => string,
): Promise<Entry> {
  if (!workload.json || workload.hasBytes) throw new Error('is not JSON');
  // The check has a decoder that neither contender uses.
  const { decode } = await import('cborg');
  const inputs = inputsOf(workload);
  const values = valuesOf(workload);
  expectEqual(
    inputs.map((bytes) => JSON.parse(toJson(bytes))),
    values,
  );
  expectEqual(
    workload.json.map((text) => JSON.parse(JSON.stringify(decode(toCbor(text)), roundBigints))),
    values,
  );
  return {
    encode: { inputs: workload.json, run: (text: string) => toCbor(text) },
    decode: { inputs, run: (bytes: Uint8Array) => flatten(toJson(bytes)) },
  };
}

export const bridge: Record<string, Contender> = {
  async cborkit(workload) {
    const { jsonToCbor, cborToJson } = await import('@cborkit/json');
    return bridgeEntry(workload, jsonToCbor, cborToJson);
  },
  async 'JSON+cbor-x'(workload) {
    const codec = await cborX(workload);
    return bridgeEntry(
      workload,
      (text) => codec.encode(JSON.parse(text)),
      (bytes) => JSON.stringify(codec.decode(bytes)),
    );
  },
};
