// Converts a long sequence to JSON Lines with the built command, and reports its peak resident memory.
// Usage: node scripts/memory.js [FILE] [MEGABYTES]. FILE is a binary sequence to repeat.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { encodeSequence } from '@cborkit/stream';

const targetMegabytes = 200;
const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const reportPeak = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

const readings = () =>
  encodeSequence(
    Array.from({ length: 10_000 }, (_, index) => ({
      sensor: `probe-${index % 97}`,
      time: 1_700_000_000 + index,
      values: [index / 7, index % 40, -index],
      signature: new Uint8Array(16).fill(index),
      healthy: index % 5 > 0,
    })),
  );

function countLines(bytes) {
  let count = 0;
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) count++;
  return count;
}

async function convert(path) {
  const child = spawn(process.execPath, ['--import', reportPeak, main, 'to-json', path], {
    stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
  });
  let lines = 0;
  child.stdout.on('data', (chunk) => {
    lines += countLines(chunk);
  });
  const [kibibytes, [status]] = await Promise.all([text(child.stdio[3]), once(child, 'close')]);
  if (status !== 0) throw new Error(`cborkit exited with ${status}`);
  return { lines, megabytes: (kibibytes * 1024) / 1e6 };
}

const [file, megabytes = 1000] = process.argv.slice(2);
const batch = file ? readFileSync(resolve(process.env.INIT_CWD ?? '', file)) : readings();
const repeats = Math.ceil((megabytes * 1e6) / batch.length);
const batchLines = countLines(
  execFileSync(process.execPath, [main, 'to-json', '--from', 'binary'], {
    input: batch,
    maxBuffer: Infinity,
  }),
);
const directory = mkdtempSync(join(tmpdir(), 'cborkit-memory-'));
try {
  const path = join(directory, 'sequence.cbor');
  await pipeline(Array(repeats).fill(batch), createWriteStream(path));
  const found = await convert(path);
  if (found.lines !== batchLines * repeats)
    throw new Error(`${found.lines} lines, not ${batchLines * repeats}`);
  console.log(
    `${Math.round((batch.length * repeats) / 1e6)} MB of CBOR to ${found.lines} lines of JSON: ` +
      `peak resident memory ${found.megabytes.toFixed(0)} MB (target: under ${targetMegabytes} MB)`,
  );
  if (!(found.megabytes > 0 && found.megabytes < targetMegabytes)) process.exitCode = 1;
} finally {
  rmSync(directory, { recursive: true });
}
