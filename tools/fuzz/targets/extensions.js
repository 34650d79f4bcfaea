import { isDeepStrictEqual } from 'node:util';
import { createCodec } from '@cborkit/core';
import { cborToJson } from '@cborkit/json';
import { instancesAsMaps, mapsAsPairs, renameKeys, replacer, reviver, useToJSON } from '@cborkit/mapping';
import { records } from '@cborkit/records';
import { sharedValues, stringRefs } from '@cborkit/references';
import * as s from '@cborkit/schema';
import { standardTags } from '@cborkit/tags';
import { anyCbor, cbor, similarKeys } from '../corpora.js';
import { attempt, check, must } from '../verdict.js';
import { agree, staysStable } from './checks.js';

const codecOf = (...extensions) => createCodec({ extensions });

const shared = [
  '{"skipped": [28([1, 28({"a": 2})]), 28("abc")], "kept": [29(1), 29(0), {29(2): 29(1)}]}',
  '28({"kept": [29(0), 28({"a": 29(1), 1: 29(0)}), 258([29(1), [29(0)]]), 28(99(29(2)))]})',
  '{"kept": [28(28([])), 29(0), 29(1), 28(29(0)), 29(2), {29(0): 1, [0]: 2}]}',
];
const strings = [
  '256({"skipped": ["abc", \'abc\', (_ "de", "f")], "kept": [25(1), 25(2), {25(3): 25(1)}, 256(["xyz", 25(0)])]})',
  '256({"kept": [2(h\'010203040506070809\'), 3(25(1)), 0("2020-01-01T00:00:00Z"), 0(25(2)), 28(25(0)), 29(0)]})',
];
const recorded = [
  '{"skipped": 57343([57344, ["a", "b"], 1, 57344([2])]), "kept": [57344([3, [4]]), 57343([57344, ["c"], 5]), 57344([6])]}',
  '57342([57345, ["skipped", "kept"], ["__proto__", "7"], 57345([57346([1, 2]), [57346([{"a": 1}]), 57344([1])]])])',
  '256(57343([57344, 28(["kept", "abc"]), [28(57343([57345, [25(1)], 25(0)])), 29(1), 57343([57346, 29(0), 1])]]))',
];

const Kept = s.struct({ kept: s.any() });
const isJsonLike = (value) =>
  ['string', 'boolean'].includes(typeof value) ||
  Number.isSafeInteger(value) ||
  ([Object.prototype, Array.prototype].includes(value && Object.getPrototypeOf(value)) &&
    Object.values(value).every(isJsonLike));

/** What plain decoding accepts means the same to a schema that skips a field, and to the JSON bridge. */
function resolvesAlike(codec) {
  const bound = s.bind(Kept, codec);
  return (bytes) => {
    const json = attempt(() => cborToJson(bytes, { codec }));
    const typed = attempt(() => bound.decode(bytes));
    const value = codec.decode(bytes);
    const { value: written } = attempt(() => codec.encode(value));
    if (written) must('reading what was written', () => codec.decode(written));
    // Where JSON is refused, the value may be cyclic.
    if (json.error || !isJsonLike(value)) return;
    check(isDeepStrictEqual(JSON.parse(json.value), value), 'JSON has the decoded value');
    // To a schema, a record with an integer key is a Map.
    if (isJsonLike(typed.value))
      check(isDeepStrictEqual(typed.value.kept, value.kept), 'a schema gets the decoded value');
    if (written) check(isDeepStrictEqual(codec.decode(written), value), 'the value comes back');
  };
}

const unchanged = (_, value) => value;
const plain = codecOf();
// A replacer that gives `undefined` removes the entry, which can turn a Map into an object.
const keepingEntries = (_, value) => value ?? null;
const mapped = codecOf(useToJSON(), instancesAsMaps(), replacer(keepingEntries), reviver(unchanged));
const renamed = codecOf(renameKeys({ first: 1, second: 'b' }));

export const extensionTargets = {
  'shared-values': [cbor(shared), resolvesAlike(codecOf(sharedValues(), standardTags()))],
  'string-refs': [cbor(strings), resolvesAlike(codecOf(stringRefs(), sharedValues(), standardTags()))],
  records: [
    cbor(recorded),
    resolvesAlike(codecOf(records({ structures: [['saved']] }), stringRefs(), sharedValues())),
  ],
  mapping: [
    anyCbor,
    (bytes) => {
      agree(
        'a reviver that changes nothing changes nothing',
        () => mapped.decode(bytes),
        () => plain.decode(bytes),
      );
      staysStable(mapped)(bytes);
      staysStable(renamed)(bytes);
    },
  ],
  pairs: [similarKeys, staysStable(codecOf(mapsAsPairs()))],
};
