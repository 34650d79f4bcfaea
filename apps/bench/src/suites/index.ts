import * as documents from '../workloads/documents.js';
import { type Comparison, raceSuite, type Suite } from './suite.js';

const { corpus, cardano, webauthn, generatedKinds } = documents;
const peers = ['cbor-x', 'json-pack'];
const copyingPeers = ['cbor-x-copy', 'json-pack-copy'];
const byDefault: Comparison = { label: 'default', library: 'cborkit', rivals: peers };
const shared: Comparison = { label: 'shared', library: 'cborkit-shared', rivals: peers };

export const suites: Suite[] = [
  raceSuite({
    name: 'codec',
    documents: [...corpus, ...cardano, ...webauthn, ...generatedKinds],
    libraries: ['cborkit', 'cborkit-shared', ...peers, 'cborg', 'cbor2', 'JSON'],
    comparisons: [byDefault, shared],
    portable: true,
    takesFiles: true,
  }),
  raceSuite({
    name: 'messages',
    documents: [documents.messages, documents.packets],
    libraries: ['cborkit', ...copyingPeers, 'cborkit-shared', ...peers, 'cborg', 'cbor2', 'JSON'],
    comparisons: [{ label: 'owned', library: 'cborkit', rivals: copyingPeers }, shared],
    portable: true,
  }),
  raceSuite({
    name: 'mixed',
    documents: [documents.mixed],
    libraries: ['cborkit', 'cborkit-shared', ...peers, 'JSON'],
    comparisons: [byDefault, shared],
    portable: true,
  }),
];
