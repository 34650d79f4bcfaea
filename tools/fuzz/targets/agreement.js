// Rules that must hold in every reader and writer alike.
import { isDeepStrictEqual } from 'node:util';
import { parseCddl } from '@cborkit/cddl';
import { createCodec, InvalidError } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { cborToJson } from '@cborkit/json';
import { cose } from '@cborkit/preset-cose';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { dcbor } from '@cborkit/preset-dcbor';
import { kubernetes } from '@cborkit/preset-kubernetes';
import { ctap2 } from '@cborkit/preset-webauthn';
import { anyKey, keepRaw } from '@cborkit/raw';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { simpleValues } from '@cborkit/simple-values';
import { PushDecoder } from '@cborkit/stream';
import { strictFloat } from '@cborkit/strict-float';
import { standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { anyCbor, similarKeys } from '../corpora.js';
import { attempt, check, must } from '../verdict.js';

const core = createCodec();
const tolerant = createCodec({ duplicateKeys: 'last' });
const Known = s.struct({ alg: s.field(s.any(), { key: 1, optional: true }), a: s.optional(s.any()) });
const anyMap = parseCddl('map = {? 1 => any, ? a: any, * any => any}');

function validate(bytes) {
  const verdict = anyMap.validate(bytes);
  if (!verdict.ok) throw new InvalidError(verdict.errors[0].message, verdict.errors[0]);
}

const mapReaders = Object.entries({
  "maps: 'map'": createCodec({ maps: 'map' }).decode,
  'a map schema': s.bind(s.map(s.any(), s.any())).decode,
  'a struct': s.bind(Known).decode,
  'a compiled struct': compile(Known).decode,
  'a struct with other fields': s.bind(s.struct({ a: s.optional(s.any()), others: s.rest() })).decode,
  keepRaw: keepRaw({ withValue: [[anyKey]] }).decode,
  'a stream': (bytes) => [...new PushDecoder().push(bytes)],
  'the CDDL validator': validate,
  'a CDDL schema': s.bind(anyMap.schema()).decode,
});

function agreeOnDuplicates(bytes, random) {
  // Only a map that has no other fault is compared, since readers may come upon two faults in another order.
  const value = tolerant.decode(bytes);
  if (!(value instanceof Map) && Object.getPrototypeOf(value ?? 0) !== Object.prototype) return;
  const { error } = attempt(() => core.decode(bytes));
  const [name, read] = random.pick(mapReaders);
  const found = attempt(() => read(bytes)).error;
  check(found?.code === error?.code, `${name} finds the duplicates that the core finds`);
  // JSON has duplicates of its own, such as 1 and "1", so it may refuse more.
  if (error) check(attempt(() => cborToJson(bytes)).error, 'the JSON bridge refuses a duplicate');
  if (error) throw error;
}

const withTags = createCodec({ extensions: standardTags() });
const sources = [tolerant, tolerant.extend({ floats: 'boxed' }), withTags.extend({ duplicateKeys: 'last' })];
const writers = Object.entries({
  core: [],
  'standard tags': standardTags(),
  deterministic: [standardTags(), deterministic()],
  'length-first': deterministic({ keyOrder: 'length-first' }),
  'text tags': textTags({ encodeBytesAs: 'base64', decodeAs: 'string' }),
  policies: [strictFloat({ nan: 'refuse', maxPrecision: 32 }), simpleValues({ reject: [23] })],
  cose: [cose(), standardTags()],
  ctap2: [ctap2(), standardTags()],
  dagCbor: [dagCbor(), standardTags()],
  dcbor: [dcbor(), standardTags()],
  kubernetes: kubernetes(),
}).map(([name, extensions]) => ({ name, codec: createCodec({ extensions }) }));

/** One codec makes a value, which may hold tags that the other claims or refuses. */
function readsWhatItWrites(bytes, random) {
  const value = random.pick(sources).decode(bytes);
  const { name, codec } = random.pick(writers);
  const written = codec.encode(value);
  must(`reading what ${name} wrote`, () => codec.decode(written));
}

const Tree = s.union([s.array(s.lazy(() => Tree)), s.record(s.lazy(() => Tree)), s.text(), s.any()]);
const budgets = [Infinity, 0, 100, 300, 600, 1000, 2000, 4000];
const budgeted = [
  (codec) => codec.decode,
  (codec) => s.bind(Tree, codec).decode,
  (codec) => compile(Tree, codec).decode,
  (codec) => keepRaw({ withValue: [[0], ['a']] }, codec).decode,
  (codec) => (bytes) => cborToJson(bytes, { codec }),
].map((make) => budgets.map((maxMemory) => make(withTags.extend({ maxMemory }))));

/** A budget may stop a reader. It must never make it choose another value or another error. */
function onlyStops(bytes, random) {
  const [unlimited, ...limited] = random.pick(budgeted);
  const [expected, found] = [unlimited, random.pick(limited)].map((read) => attempt(() => read(bytes)));
  if (found.error?.code !== 'max-memory') {
    check(found.error?.message === expected.error?.message, 'a budget changes no error');
    check(isDeepStrictEqual(found.value, expected.value), 'a budget changes no value');
  }
  if (found.error) throw found.error;
}

export const agreementTargets = {
  duplicates: [similarKeys, agreeOnDuplicates],
  readable: [{ ...anyCbor, seeds: [...anyCbor.seeds, ...similarKeys.seeds] }, readsWhatItWrites],
  'max-memory': [anyCbor, onlyStops],
};
