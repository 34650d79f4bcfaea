import * as documents from '../workloads/documents.js';
import { longSequence, scale } from './memory.js';
import { size } from './size.js';
import { type Comparison, raceSuite, type Suite } from './suite.js';

const { corpus, cardano, webauthn, generatedKinds, api, sensors, encodedBy } = documents;
const structured = [...corpus, api, sensors];
const peers = ['cbor-x', 'json-pack'];
const copyingPeers = ['cbor-x-copy', 'json-pack-copy'];
const byDefault: Comparison = { label: 'default', library: 'cborkit', rivals: peers };
const shared: Comparison = { label: 'shared', library: 'cborkit-shared', rivals: peers };

const versus = (library: string, rivals: string[], label = 'ratio'): Comparison => ({
  label,
  library,
  rivals,
});

// The peers supply the bytes that every encoder must match.
const sorted = encodedBy(async () => (await import('cborg')).encode);
const asDagCbor = encodedBy(async () => (await import('@ipld/dag-cbor')).encode);

export const suites: Suite[] = [
  raceSuite({
    name: 'codec',
    documents: [...corpus, ...cardano, ...webauthn, ...generatedKinds],
    libraries: ['cborkit', 'cborkit-shared', ...peers, 'cborg', 'cbor2', 'JSON'],
    comparisons: [byDefault, shared],
    scope: 'everywhere',
    takesFiles: true,
    repeats: 3,
  }),
  raceSuite({
    name: 'messages',
    documents: [documents.messages, documents.packets],
    libraries: ['cborkit', ...copyingPeers, 'cborkit-shared', ...peers, 'cborg', 'cbor2', 'JSON'],
    comparisons: [{ label: 'owned', library: 'cborkit', rivals: copyingPeers }, shared],
    scope: 'everywhere',
  }),
  raceSuite({
    name: 'mixed',
    documents: [documents.mixed],
    libraries: ['cborkit', 'cborkit-shared', ...peers, 'JSON'],
    comparisons: [byDefault, shared],
    scope: 'everywhere',
  }),
  raceSuite({
    name: 'plugins',
    documents: corpus.length > 0 ? corpus : [api, sensors],
    libraries: ['with-plugins', 'cborkit'],
    comparisons: [versus('with-plugins', ['cborkit'])],
    repeats: 3,
  }),
  raceSuite({
    name: 'schema',
    documents: structured,
    libraries: ['schema', 'schema-compiled', 'cborkit', ...peers],
    comparisons: [
      versus('schema', ['cborkit'], 'to generic'),
      versus('schema', peers, 'to peer'),
      versus('schema-compiled', peers, 'compiled to peer'),
    ],
  }),
  raceSuite({
    name: 'bridge',
    documents: [...corpus, api],
    libraries: ['cborkit', 'JSON+cbor-x'],
    comparisons: [versus('cborkit', ['JSON+cbor-x'])],
  }),
  raceSuite({
    name: 'deterministic',
    documents: [...corpus, api, documents.dictionary].map(sorted),
    libraries: ['cborkit', 'cborg'],
    comparisons: [versus('cborkit', ['cborg'])],
    directions: ['encode'],
    exact: true,
  }),
  raceSuite({
    name: 'dag-cbor',
    documents: [...[...corpus, api].map(asDagCbor), documents.linked],
    libraries: ['cborkit', '@ipld/dag-cbor', '@atcute/cbor'],
    comparisons: [
      versus('cborkit', ['@ipld/dag-cbor'], 'to @ipld'),
      versus('cborkit', ['@atcute/cbor'], 'to @atcute'),
    ],
    exact: true,
  }),
  raceSuite({
    name: 'stream',
    documents: [...corpus.slice(0, 1), ...cardano.slice(0, 1), documents.records, documents.messages],
    libraries: ['decodeStream', 'decodeSequence', 'decodeStream+tags', 'decodeSequence+tags'],
    comparisons: [
      versus('decodeStream', ['decodeSequence']),
      versus('decodeStream+tags', ['decodeSequence+tags'], 'with tags'),
    ],
    directions: ['decode'],
  }),
  longSequence,
  raceSuite({
    name: 'raw',
    documents: structured,
    libraries: ['isWellFormed', 'rawAt', 'cborkit'],
    comparisons: [versus('isWellFormed', ['cborkit'], 'check'), versus('rawAt', ['cborkit'], 'lookup')],
    directions: ['decode'],
  }),
  scale,
  size,
];

export const suiteNamed = (name: string) => suites.find((suite) => suite.name === name) as Suite;
