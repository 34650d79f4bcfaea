import * as documents from '../workloads/documents.js';
import { installed } from '../workloads/installed.js';
import { cardano, protocols } from '../workloads/protocols.js';
import { cliff } from './cliff.js';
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
  return {
    libraries: ['cborkit', 'cborkit-shared', ...rivals, ...copying],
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
  }),
  raceSuite({
    name: 'libraries',
    documents: [corpus[0] ?? api, documents.messages],
    libraries: ['cborkit', ...peers, 'cborg', 'cbor2', 'JSON'],
    comparisons: [],
  }),
  cliff,
  startUp,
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
  scale,
  size,
];

export const suiteNamed = (name: string) => suites.find((suite) => suite.name === name) as Suite;

export const comparisonNamed = (suite: string, label: string) =>
  suiteNamed(suite).comparisons.find((comparison) => comparison.label === label);
