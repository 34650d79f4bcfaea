// Prints how many megabytes each scenario leaves behind, while its codec is still in use. Needs --expose-gc.
import { setImmediate } from 'node:timers/promises';
import { createCodec, decode, encode } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { diagnose, explain, parseDiagnostic } from '@cborkit/diagnostic';
import { cborToJson, encodeJson, jsonToCbor } from '@cborkit/json';
import { cose } from '@cborkit/preset-cose';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { checkWellFormed, keepRaw, rawAt } from '@cborkit/raw';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { encodeSequence, PieceWriter, PushDecoder, StreamReader } from '@cborkit/stream';
import { standardCodec } from 'cborkit';

const size = 8e6;
const bytes = () => new Uint8Array(size);
const text = () => Buffer.alloc(size, 'a').toString();
const Holder = s.struct({ data: s.any(), rest: s.optional(s.any()) });

function failing(action) {
  try {
    action();
  } catch {
    return;
  }
  throw new Error(`it did not fail: ${action}`);
}

function cyclic() {
  const value = { data: new Uint8Array(size / 4) };
  value.rest = value;
  return value;
}

const codecs = {
  'the functions of the core': { encode, decode },
  'a pooled codec': createCodec({ output: 'pooled', bytes: 'view' }),
  'the standard codec': standardCodec,
  'a deterministic codec': createCodec({ extensions: deterministic() }),
  'DAG-CBOR': createCodec({ extensions: dagCbor() }),
  COSE: createCodec({ extensions: cose() }),
  'a schema': s.bind(Holder),
  'a compiled schema': compile(Holder),
};

const uses = {
  'large bytes': (codec) => codec.decode(codec.encode({ data: bytes() })),
  'large text': (codec) => codec.decode(codec.encode({ data: text() })),
  'a large key': (codec) => codec.decode(codec.encode({ data: { [text()]: 0 } })),
  'a cycle': (codec) => failing(() => codec.encode(cyclic())),
  'a failed encode': (codec) => failing(() => codec.encode({ data: bytes(), rest: () => {} })),
  'a failed decode': (codec) => failing(() => codec.decode(encode({ data: text(), rest: 0 }).slice(0, -1))),
};

const [pushed, pieces, kept] = [new PushDecoder(), new PieceWriter(), keepRaw({ raw: [[0]] })];

/** The stream stays open after its large item. */
function* largeThenSmall() {
  for (let at = 0, item = encode(bytes()); item; at += 65536) {
    yield item.slice(at, at + 65536);
    if (at + 65536 >= item.length) item = undefined;
  }
  for (;;) yield Uint8Array.of(0);
}
const reader = new StreamReader(largeThenSmall());

const scenarios = {
  ...Object.fromEntries(
    Object.entries(codecs).flatMap(([name, codec]) =>
      Object.entries(uses).map(([use, run]) => [`${name}, ${use}`, () => run(codec)]),
    ),
  ),
  PushDecoder() {
    const item = encode(bytes());
    for (let at = 0; at < item.length; at += 65536) Array.from(pushed.push(item.subarray(at, at + 65536)));
  },
  StreamReader: async () => [await reader.read(), await reader.read()],
  PieceWriter: () => [pieces.begin('array'), pieces.write(bytes())],
  'a failed sequence': () => failing(() => encodeSequence([bytes(), () => {}])),
  'raw items': () => [
    kept.decode(encode([bytes()])),
    rawAt(encode([bytes()]), [0]),
    checkWellFormed(encode(text())),
  ],
  JSON: () => [jsonToCbor(cborToJson(encode([text()]))), encodeJson([text()])],
  'failed JSON': () => failing(() => jsonToCbor(`["${text()}",`)),
  'failed CBOR to JSON': () => failing(() => cborToJson(encode([text(), 0]).slice(0, -1))),
  notation: () => [parseDiagnostic(diagnose(encode([text()]))), explain(encode(text().slice(0, 1e6)))],
  'failed notation': () => failing(() => parseDiagnostic(`["${text()}",`)),
};

async function inUse() {
  // The engine remembers the last text that a regular expression matched.
  /./.test('a');
  for (let round = 0; round < 2; round++) {
    await setImmediate();
    globalThis.gc();
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const found = {};
let before = await inUse();
for (const [name, run] of Object.entries(scenarios)) {
  await (async () => void (await run()))();
  const after = await inUse();
  found[name] = Math.round((after - before) / 1e6);
  before = after;
}
console.log(JSON.stringify(found));
