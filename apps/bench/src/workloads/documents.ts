import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { decode, decodeFirst, encode, Tagged } from '@cborkit/core';
import { equal } from '../equal.js';
import { dataRoot } from '../paths.js';
import * as kinds from './kinds.js';
import { Random, times } from './random.js';
import { toBase64, valuesOf, type Workload } from './workload.js';

/** A workload that is read or generated only when it is selected. */
export interface Document {
  name: string;
  load(): Workload | Promise<Workload>;
}

function fromJson(name: string, json: string[], hasBytes = false): Workload {
  const values = valuesOf({ name, json, hasBytes }) ?? [];
  return { name, json, hasBytes, cbor: values.map((value) => toBase64(encode(value))) };
}

export const generated = (name: string, make: (random: Random) => unknown[], hasBytes = false): Document => ({
  name,
  load: () =>
    fromJson(
      name,
      make(new Random(8949)).map((value) => JSON.stringify(value)),
      hasBytes,
    ),
});

/** CBOR items as they are. When all are JSON with byte strings, every library gets them as plain objects. */
export function fromCbor(name: string, items: Uint8Array[]): Workload {
  const values = items.map((item) => decode(item));
  const json = values.map((value) => JSON.stringify(value, markBytes) ?? 'null');
  const plain = { name, json, hasBytes: json.some((text) => text.includes('"$bytes"')) };
  return { ...(equal(valuesOf(plain), values) && plain), name, cbor: items.map(toBase64) };
}

function markBytes(_key: string, value: unknown) {
  if (value instanceof Uint8Array) return { $bytes: Buffer.from(value).toString('hex') };
  return typeof value === 'bigint' ? null : value;
}

const binary = (name: string, read: () => Uint8Array[]): Document => ({
  name,
  load: () => fromCbor(name, read()),
});

export function splitSequence(bytes: Uint8Array): Uint8Array[] {
  const items = [];
  let unread = bytes;
  do {
    const { rest } = decodeFirst(unread);
    items.push(unread.subarray(0, unread.length - rest.length));
    unread = rest;
  } while (unread.length > 0);
  return items;
}

/** A `.json` file or a source map, or else a file with one CBOR item or a sequence of them. */
export function fromFile(path: string, name = basename(path)): Document {
  const load = () => {
    try {
      if (!/\.(json|map)$/i.test(path)) return fromCbor(name, splitSequence(readFileSync(path)));
      // Whitespace is dropped, so that it does not count against JSON.
      return fromJson(name, [JSON.stringify(JSON.parse(new TextDecoder().decode(readFileSync(path))))]);
    } catch (cause) {
      throw new Error(`${path}: ${(cause as Error).message}`, { cause });
    }
  };
  return { name, load };
}

/** Documents from one folder of the outside test data, or none when it is absent. */
export function outside(folder: string, list: (directory: string) => Document[]): Document[] {
  const directory = join(dataRoot, folder);
  return existsSync(directory) ? list(directory) : [];
}

export const readText = (...names: string[]) => readFileSync(join(...names), 'utf8').trim();

export const corpus = outside('corpus', (directory) => [
  fromFile(join(directory, 'twitter.json'), 'twitter'),
  fromFile(join(directory, 'citm_catalog.json'), 'citm'),
  fromFile(join(directory, 'canada.json'), 'canada'),
]);

export const api = generated('api', (random) => [kinds.apiReply(random, 600)]);
export const mesh = generated('mesh', (random) => [kinds.mesh(random, 6000)]);
export const texts = generated('long-text', (random) => [kinds.longTexts(random, 60)]);
export const nonLatin = generated('non-latin', (random) => [kinds.nonLatin(random, 1200)]);
export const dictionary = generated('dictionary', (random) => [kinds.dictionaries(random, 8000)]);
export const sensors = generated('sensors', (random) => [kinds.readings(random, 4000)]);
export const generatedKinds = [api, mesh, texts, nonLatin, dictionary, sensors];

export const messages = generated('messages', (random) => times(999, (id) => kinds.message(random, id)));
export const packets = generated('packets', (random) => times(999, (id) => kinds.packet(random, id)), true);

/** Small documents of every kind, between records of 300 other shapes. */
export const mixed = generated('mixed', (random) => {
  const makers = [
    () => kinds.apiReply(random, 5),
    () => kinds.mesh(random, 40),
    () => kinds.longTexts(random, 1),
    () => kinds.nonLatin(random, 8),
    () => kinds.dictionaries(random, 40),
    () => kinds.readings(random, 25),
  ];
  return kinds
    .manyShapes(random, 300)
    .flatMap((record, index) => (index % 20 ? [record] : [record, random.pick(makers)()]));
});

/** The replies of `api` as a sequence of records, about 450 bytes each. */
export const records = generated('records', (random) => kinds.apiReply(random, 2000).items);

/** Small blocks that link to others by CID, as in a content-addressed store. */
export const linked = binary('linked', () => {
  const random = new Random(42);
  const link = () => new Tagged(42, Buffer.from(`0001711220${random.hex(64)}`, 'hex'));
  // Keys stand in DAG-CBOR's order.
  const block = (seq: number) => ({
    seq,
    sig: Buffer.from(random.hex(128), 'hex'),
    prev: link(),
    text: random.words(4, 30),
    embeds: times(random.int(0, 3), () => ({ ref: link(), size: random.int(1e3, 1e6) })),
  });
  return times(500, (seq) => encode(block(seq)));
});

/** Signed messages with integer keys, in the manner of COSE. */
const labelled = binary('labelled', () => {
  const random = new Random(18);
  const bytes = (length: number) => Buffer.from(random.hex(2 * length), 'hex');
  const header = () => new Map<number, unknown>([[1, -7]]).set(random.int(3, 40), bytes(8));
  return times(200, () => encode(new Tagged(18, [encode(header()), header(), bytes(60), bytes(64)])));
});

/** The same data in the bytes that another encoder gives. */
export const encodedBy =
  (encoder: () => Promise<(value: unknown) => Uint8Array>) =>
  (document: Document): Document => ({
    name: document.name,
    async load() {
      const workload = await document.load();
      const encodeItem = await encoder();
      return { ...workload, cbor: (valuesOf(workload) ?? []).map((value) => toBase64(encodeItem(value))) };
    },
  });

/** In the key order of RFC 8949 section 4.2.1, which cborg gives for text keys. */
export const sorted = encodedBy(async () => (await import('cborg')).encode);

/** What every process has worked on before it is timed, beside the documents of its suite. */
export const history = [
  packets,
  linked,
  labelled,
  mixed,
  generated('reply', (random) => [kinds.apiReply(random, 20)]),
];
