import { createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { anyKey, isWellFormed, keepRaw, kindOf, rawAt, tagOf } from '@cborkit/raw';
import { bind } from '@cborkit/schema';
import { compile } from '@cborkit/schema/compile';
import { simpleValues } from '@cborkit/simple-values';
import { decodeSequence, PushDecoder } from '@cborkit/stream';
import { strictFloat } from '@cborkit/strict-float';
import { standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { anyCbor, canonical, records, standardTagged } from '../corpora.js';
import { attempt, check } from '../verdict.js';
import { agree, staysExact, staysStable } from './checks.js';
import { Record } from './record.js';

const core = createCodec({ floats: 'boxed' });
const standard = createCodec({ extensions: standardTags(), floats: 'boxed' });
const lenient = createCodec({
  duplicateKeys: 'last',
  invalidText: 'replace',
  unknownTags: 'unwrap',
  bytes: 'view',
});
const plugins = createCodec({
  extensions: [
    textTags({ decodeAs: 'string', bytesAsText: 'expected', textAsBytes: 'base64' }),
    strictFloat({ nan: 'refuse', maxPrecision: 32 }),
    simpleValues({ reject: [23] }),
  ],
});
const [bound, compiled, boundWithPlugins] = [
  bind(Record, core),
  compile(Record, core),
  bind(Record, plugins),
];
const kept = keepRaw({ raw: [[0], ['a']], withValue: [[1, anyKey], ['nested']] });

function inPieces(bytes, codec, random) {
  const decoder = new PushDecoder(codec, { maxItemSize: Infinity });
  const items = [];
  for (let at = 0, size = 0; at < bytes.length; at += size) {
    size = 1 + random.below(1 << random.below(10));
    items.push(...decoder.push(bytes.subarray(at, at + size)));
  }
  decoder.end();
  return items;
}

export const cborTargets = {
  core: [anyCbor, staysStable(core)],
  lenient: [
    anyCbor,
    (bytes) => {
      const { error } = attempt(() => lenient.decode(bytes));
      check(isWellFormed(bytes) === !error, 'a lenient codec reads exactly what is well-formed');
      if (error) throw error;
    },
  ],
  tags: [
    standardTagged,
    (bytes) => {
      const value = staysStable(standard)(bytes);
      for (const member of Array.isArray(value) ? value : []) member?.toNumber?.call?.(member);
    },
  ],
  plugins: [anyCbor, (bytes) => plugins.decode(bytes)],
  deterministic: [canonical, staysExact(core.extend({ extensions: deterministic() }))],
  schema: [
    records,
    (bytes) => {
      attempt(() => boundWithPlugins.decode(bytes));
      agree(
        'generated code reads as the plain reader',
        () => bound.decode(bytes),
        () => compiled.decode(bytes),
      );
      staysStable(bound)(bytes);
      staysStable(compiled)(bytes);
    },
  ],
  raw: [
    anyCbor,
    (bytes, random) => {
      kindOf(bytes);
      tagOf(bytes);
      const path = random.pick([[0], [2, 'a'], ['nested', 'b'], [-1], [Uint8Array.of(1)], [1, 0], [true]]);
      const { value: found } = attempt(() => rawAt(bytes, path));
      check(!found || isWellFormed(found), 'rawAt finds a whole item');
      kept.decode(bytes);
    },
  ],
  stream: [
    anyCbor,
    (bytes, random) => {
      const codec = random.pick([core, lenient, plugins]);
      agree(
        'pieces read as the whole',
        () => [...decodeSequence(bytes, codec)],
        () => inPieces(bytes, codec, random),
      );
    },
  ],
};
