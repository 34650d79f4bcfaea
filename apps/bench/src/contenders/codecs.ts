// General codecs. Each is imported on demand, so that a process holds one library only.
import type { CodecOptions } from '@cborkit/core';
import type { Options as CborXOptions } from 'cbor-x';
import { valuesOf, type Workload } from '../workloads/workload.js';
import { type Codec, type Contender, codecEntry, expectEqual } from './contender.js';

export async function cborkit(options?: CodecOptions) {
  return (await import('@cborkit/core')).createCodec(options);
}

export async function cborX({ json }: Workload, options?: CborXOptions): Promise<Codec> {
  const library = await import('cbor-x');
  if (globalThis.process?.versions.node && !process.versions.bun && !library.isNativeAccelerationEnabled) {
    throw new Error('its native addon is missing');
  }
  return new library.Encoder({
    useRecords: false,
    variableMapSize: true,
    tagUint8Array: false,
    // Without these it returns bigints for JSON's large integers, and turns integer keys into text.
    ...(json ? { int64AsNumber: true } : { mapsAsObjects: false }),
    ...options,
  });
}

export async function jsonPack({ copies = false } = {}): Promise<Codec> {
  const module = await import('@jsonjoy.com/json-pack/lib/cbor/index.js');
  // It is CommonJS, whose re-exports only some runtimes see as named.
  const { CborEncoder, CborDecoder } = module.default ?? module;
  class CopyingDecoder extends CborDecoder {
    override readBin(minor: number) {
      return super.readBin(minor).slice();
    }
  }
  const encoder = new CborEncoder();
  const decoder = copies ? new CopyingDecoder() : new CborDecoder();
  return { encode: (value) => encoder.encode(value), decode: (bytes) => decoder.decode(bytes) };
}

async function cborg({ json }: Workload): Promise<Codec> {
  const { encode, decode, Tagged } = await import('cborg');
  const everyTag = new Proxy({}, { get: (_, tag) => Tagged.decoder(Number(tag)) });
  const decodeOptions = json ? undefined : { useMaps: true, tags: everyTag };
  // Its fast path sorts keys, but prints a warning for each key that is a container.
  const encodeOptions = json ? undefined : { mapSorter: undefined };
  return { encode: (value) => encode(value, encodeOptions), decode: (bytes) => decode(bytes, decodeOptions) };
}

async function cbor2({ json }: Workload): Promise<Codec> {
  const { encode, decode } = await import('cbor2');
  const options = json ? undefined : { ignoreGlobalTags: true };
  return { encode: (value) => encode(value), decode: (bytes) => decode(bytes, options) };
}

const withOwnedOutput = (codec: Codec): Codec => ({
  encode: (value) => new Uint8Array(codec.encode(value)),
  decode: (bytes) => codec.decode(bytes),
});

/** JSON goes to and from UTF-8 bytes, as the others do. */
const json: Contender = async (workload) => {
  const values = valuesOf(workload);
  if (!values || workload.hasBytes) throw new Error('has no byte strings or tags');
  const encoder = new TextEncoder();
  const decoder = new TextDecoder();
  const { Buffer } = globalThis;
  const toBytes = (text: string) => (Buffer ? Buffer.from(text) : encoder.encode(text));
  const encode = (value: unknown) => toBytes(JSON.stringify(value));
  const decode = (bytes: Uint8Array) => JSON.parse(decoder.decode(bytes));
  const inputs = values.map(encode);
  expectEqual(inputs.map(decode), values);
  return { encode: { inputs: values, run: encode }, decode: { inputs, run: decode } };
};

export const single =
  (make: (workload: Workload) => Promise<Codec>): Contender =>
  async (workload) =>
    codecEntry(workload, await make(workload));

export const codecs: Record<string, Contender> = {
  cborkit: single(() => cborkit()),
  'cborkit-shared': single(() => cborkit({ bytes: 'view', output: 'pooled' })),
  'cbor-x': single(cborX),
  'cbor-x-copy': single(async (workload) => withOwnedOutput(await cborX(workload, { copyBuffers: true }))),
  'json-pack': single(() => jsonPack()),
  'json-pack-copy': single(async () => withOwnedOutput(await jsonPack({ copies: true }))),
  cborg: single(cborg),
  cbor2: single(cbor2),
  JSON: json,
};
