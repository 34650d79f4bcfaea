// Runs the trials given as JSON, and prints a line for each: its answer and its milliseconds of CPU time.
import { writeSync } from 'node:fs';
import { isRefusal } from '../../../tools/fuzz/verdict.js';
import { floods } from './inputs.js';
import { readers } from './readers.js';

const { flood, format, size, names } = JSON.parse(process.argv[2]);
const input = floods[flood][format](size);

/** In a function of its own, so that one result is not held while the next is made. */
async function answerOf(read) {
  try {
    await read(input);
    return 'result';
  } catch (error) {
    return isRefusal(error) ? error.code : `FAILED: ${error}`;
  }
}

for (const name of names) {
  const start = process.cpuUsage();
  const answer = await answerOf(readers[format][name]);
  const { user, system } = process.cpuUsage(start);
  writeSync(1, `${JSON.stringify({ answer, milliseconds: (user + system) / 1000 })}\n`);
}
