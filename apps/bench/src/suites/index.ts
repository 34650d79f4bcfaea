import { describedBlocks } from '../workloads/described.js';
import * as documents from '../workloads/documents.js';
import { installed } from '../workloads/installed.js';
import { cardano, protocols } from '../workloads/protocols.js';
import { cddlLoad } from './cddl-load.js';
import { cliff } from './cliff.js';
import { hostile } from './hostile.js';
import { longSequence, scale } from './memory.js';
import { size } from './size.js';
import { startUp } from './start-up.js';
import { type Comparison, raceSuite, type Suite } from './suite.js';

const { corpus, generatedKinds, api, sensors, encodedBy, sorted } = documents;
const structured = [...corpus, api, sensors];
const peers = ['cbor-x', 'json-pack'];

const versus = (library: string, rivals: string[], label = 'ratio'): Comparison => ({
  label,
  library,
  rivals,
});

/** Each as it comes; both copying; and both returning views of the input and of a shared buffer. */
function threeWays(rivals: string[]) {
  const copying = rivals.map((name) => `${name}-copy`);
  const libraries = ['cborkit', 'cborkit-shared', ...rivals, ...copying];
  return {
    libraries,
    elsewhere: libraries,
    processes: 2,
    comparisons: [
      versus('cborkit', rivals, 'default'),
      versus('cborkit', copying, 'copy'),
      versus('cborkit-shared', rivals, 'view'),
    ],
    scope: 'everywhere' as const,
  };
}

// The peer supplies the bytes that every encoder must match.
const asDagCbor = encodedBy(async () => (await import('@ipld/dag-cbor')).encode);

export const suites: Suite[] = [
  raceSuite({
    name: 'codec',
    documents: [...corpus, ...installed, ...generatedKinds],
    ...threeWays(peers),
    elsewhere: ['cborkit', ...peers],
    takesFiles: true,
  }),
  // json-pack turns integer keys into text, so it cannot take part.
  raceSuite({ name: 'protocol', documents: protocols, ...threeWays(['cbor-x']) }),
  raceSuite({ name: 'messages', documents: [documents.messages, documents.packets], ...threeWays(peers) }),
  raceSuite({
    name: 'mixed',
    documents: [documents.mixed],
    libraries: ['cborkit', 'cborkit-shared', ...peers],
    comparisons: [versus('cborkit', peers, 'default'), versus('cborkit-shared', peers, 'view')],
    scope: 'everywhere',
    elsewhere: ['cborkit', ...peers],
    processes: 2,
  }),
  raceSuite({
    name: 'libraries',
    documents: [corpus[0] ?? api, documents.messages],
    libraries: ['cborkit', ...peers, 'cborg', 'cbor2', 'JSON'],
    comparisons: [],
  }),
  raceSuite({
    name: 'jit',
    documents: [...corpus.slice(0, 2), api, sensors, documents.messages],
    libraries: ['jit', 'cborkit', ...peers],
    comparisons: [versus('jit', peers, 'to peer'), versus('jit', ['cborkit'], 'to core')],
    elsewhere: ['jit', ...peers],
    takesFiles: true,
  }),
  cliff,
  startUp,
  raceSuite({
    name: 'counting',
    documents: [...corpus, ...cardano, documents.messages],
    libraries: ['cborkit', 'uncounted'],
    comparisons: [versus('cborkit', ['uncounted'])],
    directions: ['decode'],
    // The difference is smaller than that between two processes.
    processes: 4,
  }),
  raceSuite({
    name: 'plugins',
    documents: corpus.length > 0 ? corpus : [api, sensors],
    libraries: ['with-plugins', 'cborkit'],
    comparisons: [versus('with-plugins', ['cborkit'])],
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
    // @atcute/cbor refuses the large integers in twitter.
    documents: [...[...corpus.slice(1), api].map(asDagCbor), documents.linked],
    libraries: ['cborkit', '@ipld/dag-cbor', '@atcute/cbor'],
    comparisons: [
      versus('cborkit', ['@ipld/dag-cbor'], 'to @ipld'),
      versus('cborkit', ['@atcute/cbor'], 'to @atcute'),
    ],
    exact: true,
  }),
  raceSuite({
    name: 'stream',
    documents: [...corpus.slice(0, 1), ...cardano, documents.records, documents.messages],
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
  raceSuite({
    name: 'cddl',
    documents: describedBlocks,
    libraries: ['cddl-validate', 'cddl-schema', 'cddl-generated', 'cborkit'],
    comparisons: ['validate', 'schema', 'generated'].map((use) => versus(`cddl-${use}`, ['cborkit'], use)),
  }),
  cddlLoad,
  hostile,
  scale,
  size,
];

export const suiteNamed = (name: string) => suites.find((suite) => suite.name === name) as Suite;

export const comparisonNamed = (suite: string, label: string) =>
  suiteNamed(suite).comparisons.find((comparison) => comparison.label === label);
