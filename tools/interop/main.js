// Exchanges values with other CBOR implementations. docs/interop.md explains the run and its results.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { edgeCases, generatedCases } from './cases.js';
import { compare } from './compare.js';
import { differences } from './differences.js';
import { peers } from './peers/index.js';
import { MissingPeer } from './peers/missing.js';

const peerNames = peers.map(({ name }) => name);
const usage = `Usage: npm run interop -- [--count N] [--seed N] [--peer ${peerNames.join('|')}]...`;
const titles = {
  read: 'reads ours',
  written: 'we read theirs',
  bytewise: 'bytewise bytes',
  'length-first': 'length-first bytes',
};
const shownFailures = 5;

function readArguments() {
  try {
    const { count, seed, peer } = parseArgs({
      options: {
        count: { type: 'string', default: '5000' },
        seed: { type: 'string', default: '8949' },
        peer: { type: 'string', multiple: true, default: peerNames },
      },
    }).values;
    if (![count, seed].every((value) => /^\d+$/.test(value))) throw new Error('N must be a whole number');
    const unknown = peer.find((name) => !peerNames.includes(name));
    if (unknown !== undefined) throw new Error(`Unknown peer ${unknown}`);
    return {
      count: Number(count),
      seed: Number(seed),
      chosen: peers.filter(({ name }) => peer.includes(name)),
    };
  } catch (error) {
    console.error(`${error.message}\n${usage}`);
    process.exit(2);
  }
}

const brief = (value) =>
  `${typeof value === 'string' ? value : JSON.stringify(value)}`.replace(/(?<=^.{130}).+/s, '...');

function report({ field, same, explained, causes, unexplained }) {
  const reasons = [...causes].map(([id, count]) => `${id} ${count}`).join(', ');
  const counts = `${same} same, ${explained} explained, ${unexplained.length} unexplained`;
  console.log(`  ${titles[field].padEnd(20)}${counts}${reasons && ` (${reasons})`}`);
  for (const failure of unexplained.slice(0, shownFailures)) {
    for (const [label, value] of Object.entries(failure))
      console.log(`    ${label.padEnd(9)}${brief(value)}`);
    console.log();
  }
}

const { count, seed, chosen } = readArguments();
const edges = edgeCases();
const items = [...edges, ...generatedCases(count, seed)];
console.log(`${edges.length} edge cases and ${count} generated values (seed ${seed})\n`);

const missing = [];
let failures = 0;
for (const { name, start } of chosen) {
  const folder = mkdtempSync(join(tmpdir(), 'cborkit-interop-'));
  try {
    const { version, exchange } = await start(folder);
    console.log(`${name} ${version}`);
    const known = differences.filter((difference) => difference.peers.includes(name));
    for (const result of compare(items, exchange, known)) {
      report(result);
      failures += result.unexplained.length;
    }
  } catch (error) {
    if (!(error instanceof MissingPeer)) throw error;
    console.log(`${name} is MISSING: ${error.message}`);
    missing.push(name);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const isIncomplete =
  missing.length > 0 && (missing.length === chosen.length || process.env.CBORKIT_REQUIRE_ALL);
const verdict = failures || isIncomplete ? 'FAILED' : 'Passed';
const skipped = missing.length ? `; NOT RUN: ${missing.join(', ')}` : '';
console.log(`\n${verdict}: ${failures} unexplained differences${skipped}`);
process.exitCode = verdict === 'FAILED' ? 1 : 0;
