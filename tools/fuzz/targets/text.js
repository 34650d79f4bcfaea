import { isDeepStrictEqual } from 'node:util';
import { createCodec } from '@cborkit/core';
import { annotate, diagnose, explain, parseDiagnostic, readInput } from '@cborkit/diagnostic';
import { cborToJson, decodeJson, jsonLinesToCbor, jsonToCbor } from '@cborkit/json';
import { isWellFormed } from '@cborkit/raw';
import { bind } from '@cborkit/schema';
import { standardTags } from '@cborkit/tags';
import { anyCbor, json, notation, pasted } from '../corpora.js';
import { attempt, check, must, sameBytes } from '../verdict.js';
import { Record } from './record.js';

const records = { codec: bind(Record) };
/** @type {import('@cborkit/json').JsonOptions} */
const asJsonParse = { duplicateKeys: 'last' };
const jsonOptions = [
  {},
  { strict: true },
  { indent: 2, duplicateKeys: 'first', bignums: 'base64url' },
  { codec: createCodec({ extensions: standardTags() }), duplicateKeys: 'last' },
];
const asText = (bytes) => Buffer.from(bytes).toString();

function parsedByRuntime(text) {
  try {
    return { value: JSON.parse(text.replace(/^\ufeff/, '')) };
  } catch {
    return undefined;
  }
}

function fromJson(bytes, random) {
  attempt(() => random.pick([jsonToCbor, jsonLinesToCbor])(bytes));
  attempt(() => decodeJson(bytes, records));
  const text = asText(bytes);
  const expected = parsedByRuntime(text);
  const { value: cbor, error } = attempt(() => jsonToCbor(text, asJsonParse));
  if (error) {
    check(!expected || !error.code.startsWith('json-'), 'what JSON.parse takes has no syntax error');
    throw error;
  }
  check(expected, 'what JSON.parse refuses is refused');
  const printed = must('printing what was parsed', () => cborToJson(cbor));
  check(isDeepStrictEqual(JSON.parse(printed), expected.value), 'the value is that of JSON.parse');
}

function toNotation(bytes, random) {
  const options = {
    indicators: true,
    embedded: !random.below(2),
    ascii: !random.below(2),
    indent: random.below(2),
  };
  const text = diagnose(bytes, options);
  const parsed = must('parsing what was printed', () => parseDiagnostic(text));
  check(sameBytes(bytes, parsed), 'notation with indicators is exact');
}

function explainAll(bytes, random) {
  const options = { embedded: !random.below(2) };
  must('explain', () => explain(bytes, options));
  const covered = [...annotate(bytes, options)].reduce((sum, { length }) => sum + length, 0);
  check(covered === bytes.length, 'every byte is explained once');
}

export const textTargets = {
  'from-json': [json, fromJson],
  'to-json': [anyCbor, (bytes, random) => JSON.parse(cborToJson(bytes, random.pick(jsonOptions)))],
  'from-diagnostic': [
    notation,
    (bytes, random) => {
      const cbor = parseDiagnostic(random.below(4) ? asText(bytes) : bytes);
      check(isWellFormed(cbor), 'notation never gives malformed CBOR');
    },
  ],
  'to-diagnostic': [anyCbor, toNotation],
  explain: [anyCbor, explainAll],
  pasted: [
    pasted,
    (bytes, random) =>
      readInput(random.below(2) ? asText(bytes) : bytes, { format: random.pick(['auto', 'hex', 'base64']) }),
  ],
};
