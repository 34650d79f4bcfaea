// Every entry point that takes input, with its default settings. A list is the arguments of the command.
import { parseCddl } from '@cborkit/cddl';
import { CborError, createCodec, encode, untrustedLimits } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { explain } from '@cborkit/diagnostic';
import { cborToJson, cborToJsonLines, decodeJson, jsonLinesToCbor } from '@cborkit/json';
import { mapsAsPairs, renameKeys, reviver } from '@cborkit/mapping';
import { verify } from '@cborkit/preset-cose/crypto';
import { dagCborCodec } from '@cborkit/preset-dag-cbor';
import { anyKey, keepRaw, rawAt, Tokenizer } from '@cborkit/raw';
import { records } from '@cborkit/records';
import { sharedValues, stringRefs } from '@cborkit/references';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { decodeSequence, decodeStream, StreamReader } from '@cborkit/stream';
import { textTags } from '@cborkit/text-tags';
import { standardCodec } from 'cborkit';
import { readers as basic } from '../readers.js';

const decoderOf = (...extensions) => createCodec({ extensions }).decode;
const sorted = standardCodec.extend({ extensions: deterministic() });
const inField = (decode) => (bytes) => decode(Buffer.concat([Buffer.from('a16178', 'hex'), bytes]));
const Tree = s.union([s.array(s.lazy(() => Tree)), s.record(s.lazy(() => Tree)), s.text(), s.any()]);
const Sparse = s.array(s.struct({ a: s.optional(s.int()) }));

const saved = Array.from({ length: 256 }, () => Array.from({ length: 100 }, (_, index) => `key${index}`));
const resolving = standardCodec.extend({
  extensions: [sharedValues(), stringRefs(), records({ structures: saved })],
});
const mapping = resolving.extend({
  extensions: [reviver((_, value) => value), renameKeys({ zero: 0, b: 'a' })],
});

const anyItem = parseCddl('item = [* item] / {* any => item} / #6(item) / bstr / tstr / number / #7');

/** The validator reports a refusal where the others throw it. */
function validate(bytes) {
  const { ok, errors } = anyItem.validate(bytes);
  if (!ok) throw new CborError(errors[0].message, errors[0]);
}

const chunksOf = (bytes) =>
  Array.from({ length: Math.ceil(bytes.length / 65536) }, (_, index) =>
    bytes.subarray(index * 65536, (index + 1) * 65536),
  );

function tokenize(bytes) {
  const tokens = new Tokenizer(bytes);
  while (tokens.next());
}

function sequence(bytes, codec) {
  for (const _ of decodeSequence(bytes, codec));
}

/** Each item is a promise, so a long sequence is left early. */
async function chunks(bytes) {
  let count = 0;
  for await (const _ of decodeStream(chunksOf(bytes), standardCodec)) if (++count > 1e6) break;
}

const verifyWithHeader = (bytes) =>
  verify(
    Buffer.concat([Buffer.from('d28443a10126a11863', 'hex'), bytes, Buffer.from('4040', 'hex')]),
    { verify: () => true },
    { algorithms: [-7] },
  );

const commands = (...lines) => Object.fromEntries(lines.map((line) => [`cborkit ${line}`, line.split(' ')]));

export const readers = {
  cbor: {
    ...basic.cbor,
    'untrusted limits': standardCodec.extend(untrustedLimits).decode,
    'last key wins': createCodec({ duplicateKeys: 'last', maps: 'map', floats: 'boxed' }).decode,
    deterministic: sorted.decode,
    'bytes as text': decoderOf(textTags({ decodeAs: 'string', bytesAsText: 'expected' })),
    'ignored field': inField(s.bind(s.struct({})).decode),
    'other fields': s.bind(s.struct({ others: s.rest(s.raw()) })).decode,
    'array of raw': s.bind(s.array(s.raw())).decode,
    'array of structs': s.bind(Sparse).decode,
    'compiled array of structs': compile(Sparse).decode,
    'map schema': s.bind(s.map(s.any(), s.any())).decode,
    keepRaw: keepRaw({ withValue: [[anyKey]] }).decode,
    'keepRaw, deeper': keepRaw({ raw: [[anyKey, 'x']] }).decode,
    rawAt: (bytes) => rawAt(bytes, ['absent']),
    tokens: tokenize,
    sequence,
    chunks,
    'skipped in a stream': (bytes) => new StreamReader(chunksOf(bytes)).skip(),
    'to JSON Lines': cborToJsonLines,
    'explain, whole': explain,
    'DAG-CBOR block': dagCborCodec.decode,
    'CDDL validator': validate,
    'CDDL schema': s.bind(anyItem.schema()).decode,
    'COSE signature': verifyWithHeader,
    'maps as pairs': decoderOf(mapsAsPairs()),
    resolved: resolving.decode,
    'resolved and mapped': mapping.decode,
    'resolved in a sequence': (bytes) => sequence(bytes, resolving),
    'resolved to JSON': (bytes) => cborToJson(bytes, { codec: resolving }),
    'resolved by a schema': s.bind(Tree, resolving).decode,
    'resolved in an ignored field': inField(s.bind(s.struct({}), resolving).decode),
    ...commands(
      ...['diag', 'to-json', 'validate', 'canonicalize', 'get absent'].map((line) => `${line} -f binary`),
      '-f binary',
    ),
  },
  json: {
    ...basic.json,
    'from JSON Lines': jsonLinesToCbor,
    'JSON to values': (text) => decodeJson(text, { codec: standardCodec }),
    ...commands('from-json', '-f json'),
  },
  notation: { ...basic.notation, ...commands('from-diag') },
  value: { encode, 'encode with tags': standardCodec.encode, 'encode in order': sorted.encode },
};
