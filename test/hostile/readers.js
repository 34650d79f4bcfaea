// Every way in which untrusted input enters. Settings are the defaults, unless the name says otherwise.
import { createCodec } from '@cborkit/core';
import { diagnose, explainLines, parseDiagnostic, readInput } from '@cborkit/diagnostic';
import { cborToJson, jsonToCbor } from '@cborkit/json';
import { cose, coseKey, cwtClaims } from '@cborkit/preset-cose';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { dcbor } from '@cborkit/preset-dcbor';
import { kubernetes } from '@cborkit/preset-kubernetes';
import { ctap2, parseAttestationObject, parseAuthenticatorData } from '@cborkit/preset-webauthn';
import { checkWellFormed } from '@cborkit/raw';
import * as s from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { PushDecoder } from '@cborkit/stream';
import { BigFloat, Decimal, standardTags } from '@cborkit/tags';
import { head } from './inputs.js';

const decoderOf = (extensions) => createCodec({ extensions }).decode;
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

/** Puts the input where a typed parser takes any item, so that it is not refused for its first byte. */
const inside =
  (before, parse, after = '') =>
  (bytes) =>
    parse(Buffer.concat([hex(before), bytes, hex(after)]));

// As SECURITY.md gives them.
const advisedLimits = { maxDepth: 32, maxItems: 100_000, maxMapSize: 1000 };
const lastWins = { duplicateKeys: 'last' };
const withTags = decoderOf(standardTags());
const withCose = decoderOf(cose());
const Nested = s.union([
  s.array(s.lazy(() => Nested)),
  s.record(s.lazy(() => Nested)),
  s.tagged(24, s.embedded(s.lazy(() => Nested))),
  s.bytes(),
  s.text(),
  s.anyInt(),
]);
const Choice = s.union([s.struct({ t: s.literal(0) }), s.struct({ t: s.literal(1) })]);
const authData = `${'00'.repeat(32)} 41 00000000 ${'00'.repeat(16)} 0001 00 a4 0101 0327 2006 215820 ${'ff'.repeat(32)}`;

function readAndPrint(bytes) {
  const value = withTags(bytes);
  if (value instanceof Decimal || value instanceof BigFloat) return [`${value}`, value.toNumber()];
}

function inPieces(bytes) {
  const decoder = new PushDecoder();
  for (let at = 0; at < bytes.length; at += 1000) Array.from(decoder.push(bytes.subarray(at, at + 1000)));
  decoder.end();
}

function explainStart(bytes) {
  let count = 0;
  for (const _ of explainLines(bytes, { embedded: true })) if (++count > 20_000) break;
}

/** The readers of each format. */
export const readers = {
  cbor: {
    core: decoderOf([]),
    tags: readAndPrint,
    'advised limits': createCodec({ extensions: standardTags(), ...advisedLimits }).decode,
    'well-formed': checkWellFormed,
    stream: inPieces,
    schema: inside('a2 6178', s.bind(Choice).decode, '6174 01'),
    'recursive schema': s.bind(Nested).decode,
    'compiled schema': compile(Nested).decode,
    records: s.bind(s.array(s.record(s.any()))).decode,
    'to JSON': cborToJson,
    'to JSON, last key wins': (bytes) => cborToJson(bytes, lastWins),
    notation: (bytes) => diagnose(bytes, { embedded: true }),
    explain: explainStart,
    'DAG-CBOR': decoderOf(dagCbor()),
    dCBOR: decoderOf(dcbor()),
    kubernetes: decoderOf(kubernetes()),
    CTAP2: decoderOf(ctap2()),
    COSE: withCose,
    'COSE header': inside('d2 84 40 a1 1863', withCose, '40 40'),
    'COSE protected header': (bytes) =>
      inside(`d2 84 ${head(2, bytes.length + 3).toString('hex')} a1 1863`, withCose, 'a0 40 40')(bytes),
    'COSE key': inside('a3 0104 2041ff 1863', s.bind(coseKey()).decode),
    'CWT claim': inside('a1 1863', s.bind(cwtClaims()).decode),
    'attestation statement': inside(
      `a3 63666d74 6178 686175746844617461 5862 ${authData} 6761747453746d74 a1 6178`,
      parseAttestationObject,
    ),
    'authenticator extension': inside(`${'00'.repeat(32)} 80 00000000 a1 6178`, parseAuthenticatorData),
  },
  json: { 'from JSON': jsonToCbor, 'from JSON, last key wins': (text) => jsonToCbor(text, lastWins) },
  notation: { 'from notation': parseDiagnostic, pasted: readInput },
};
