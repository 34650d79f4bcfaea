// Gives one kind of hostile input to every reader, and prints a line of JSON for each answer,
// which ends in the milliseconds of CPU time it took.
// To see how time grows with size, run it by hand with a scale: node child.js "a million levels" 4
import { writeSync } from 'node:fs';
import { attempt } from '../../tools/fuzz/verdict.js';
import { hostileInputs } from './inputs.js';
import { readers } from './readers.js';

const [kind, scale = 1] = process.argv.slice(2);

for (const [form, makers] of Object.entries(hostileInputs[kind])) {
  for (const format of Object.keys(readers).filter((name) => makers[name])) {
    const input = makers[format](Number(scale));
    for (const [reader, read] of Object.entries(readers[format])) {
      // The line is begun first, so that it names the reader if the process dies.
      writeSync(1, `${JSON.stringify([form, reader]).slice(0, -1)},`);
      const start = process.cpuUsage();
      const answer = attempt(() => read(input)).error?.code ?? 'result';
      writeSync(1, `"${answer}",${Math.round(process.cpuUsage(start).user / 1000)}]\n`);
    }
  }
}
