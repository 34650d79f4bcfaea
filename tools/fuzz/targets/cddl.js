import { isDeepStrictEqual } from 'node:util';
import { CddlError, generateTypeScript, parseCddl } from '@cborkit/cddl';
import { CborError, createCodec } from '@cborkit/core';
import { parseDiagnostic } from '@cborkit/diagnostic';
import { bind } from '@cborkit/schema';
import { anyCbor } from '../corpora.js';
import { attempt, check, must } from '../verdict.js';

/** @type {[string, string[]][]} Schemas that use every part of the language between them, with items that match. */
const sources = [
  [
    `message = [header, body: bytes .cbor body / nil, * (tag: uint, ? note: tstr)] ; a comment
header = { alg => -8..8, ? (&(iv: 5) => bytes .size (1..4) // 6 => bytes), * $$more, * label => any }
body = set<#6.<121..122>([* body])> / integer / {* tstr => float16}
set<T> = #6.258([* T]) / [* T]
alg = 1  label = int / tstr
$$more //= (name: tstr .regexp "[a-z]+(-\\\\d{1,3})?")`,
    [
      '[{1: -7, 5: h\'01\', "name": "a-1", 9: [1.5]}, <<258([121([1, {"a": 0.5}])])>>, 1, "x", 2]',
      '[{1: 0}, null]',
    ],
  ],
  [
    `tree = [g] / {kind: 1, left: tree // kind: 2, + uint .bits flags => ~uri} / bytes .cborseq [* leaf]
g = (g, tree // leaf)
leaf = ("a" .cat 'b') / (1 .plus 2) / 0x1p-1 / h'00 ff' / b64'AA' / #7.<20..22> / (tstr .size 1) .ne "x"
flags = &(a: 0, b: 2)`,
    ['["ab", [3], {"kind": 1, "left": [true]}]', '{5: "u", "kind": 2}', '<<0.5, "y", h\'00ff\'>>'],
  ],
  [
    `entry = non-empty<{? 0: [2*3 number .ge 0], ? 1 ^ => $choice, * bytes => entry}> .within {*3 any => any}
non-empty<M> = (M) .and ({+ any => any})
$choice /= time  $choice /= (uint .default 1) .feature "f"  $choice /= [~pair, ? bool]
pair = [int, int]`,
    ["{0: [1, 2.5], h'01': {1: 1(5)}, h'02': {1: [1, 2, true]}}", '{1: 7}'],
  ],
];
const examples = sources.map(([text, items]) => ({
  text,
  items: items.map((item) => parseDiagnostic(item)),
}));

const pieces =
  '/ // /= //= = => : ^ ? * + 2*3 .. ... ~ & # #6.1 #7.25 ( ) [ ] { } < > , ; " \' \\ \n 0 -1 1.5 0x $ $$ g tree';
const words = `${pieces} .size .bits .cbor .cborseq .and .ne .lt .cat .det .plus .regexp any int tstr bytes leaf body T`;
const asBytes = (text) => new Uint8Array(Buffer.from(text));
const schemas = {
  seeds: examples.map(({ text }) => asBytes(text)),
  words: words.split(' ').flatMap((word) => [asBytes(word), asBytes(` ${word} `)]),
};
const items = examples.flatMap((example) => example.items);
// Under `any`, the float 1.0 would otherwise come back as the integer 1.
const codec = createCodec({ floats: 'boxed' });

/** Throws unless the item matches. The validator and the codec must agree, and a value must come back. */
function agree(spec, bound, bytes) {
  const result = spec.validate(bytes, { codec });
  check(result.errors?.[0].code !== 'hook-failed', 'validation does not crash');
  const { value, error } = attempt(() => bound.decode(bytes));
  check(result.ok === !error, 'the validator and the codec agree');
  if (error) throw error;
  const again = must('encoding what was decoded', () => bound.encode(value));
  check(spec.validate(again, { codec }).ok, 'what is encoded is valid');
  return isDeepStrictEqual(bound.decode(again), value);
}

function fromCddl(bytes) {
  let spec;
  try {
    spec = parseCddl(Buffer.from(bytes).toString());
    generateTypeScript(spec);
    spec.schema();
  } catch (error) {
    if (!(error instanceof CddlError)) throw error;
    check((error.line ?? 0) > 0 || error.code === 'unknown-rule', 'a fault in a schema has a place');
    // Here the schema is the input, so its faults are refusals.
    throw new CborError(error.message, { code: error.code });
  }
  const bound = bind(spec.schema(), codec);
  for (const item of items) attempt(() => agree(spec, bound, item));
}

let protocols;

function matchCddl(bytes) {
  protocols ??= examples.map(({ text }) => parseCddl(text)).map((spec) => [spec, bind(spec.schema(), codec)]);
  const results = protocols.map(([spec, bound]) => attempt(() => agree(spec, bound, bytes)));
  check(
    results.every(({ value }) => value !== false),
    'a value comes back equal',
  );
  if (results.every(({ error }) => error)) throw results[0].error;
}

export const cddlTargets = {
  'from-cddl': [schemas, fromCddl],
  'cddl-items': [{ ...anyCbor, seeds: items }, matchCddl],
};
