// Answers each line of JSON on stdin with one on stdout.
import { createInterface } from 'node:readline';
import { handle } from './requests.js';

for await (const line of createInterface({ input: process.stdin })) {
  process.stdout.write(`${JSON.stringify(await handle(JSON.parse(line)))}\n`);
}
