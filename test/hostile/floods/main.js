// Gives every flood to every reader, which takes too long for the tests. It prints what fails or is slow.
import { parseArgs } from 'node:util';
import { floods } from './inputs.js';
import { runFlood } from './run.js';

const usage = `Usage: npm run floods -- [--input PATTERN] [--reader PATTERN] [--heap MB] [--size MB]... [--all]
  --input, --reader  regular expressions for their names
  --heap             default 256
  --size             default 50 and 8, in proportion to the heap
  --all              print every answer`;

function readArguments() {
  try {
    const { values } = parseArgs({
      options: {
        input: { type: 'string', default: '' },
        reader: { type: 'string', default: '' },
        heap: { type: 'string', default: '256' },
        size: { type: 'string', multiple: true },
        all: { type: 'boolean' },
      },
    });
    const heap = Number(values.heap);
    const sizes = values.size?.map(Number) ?? [50, 8].map((size) => (size * heap) / 256);
    if (![heap, ...sizes].every((number) => number > 0)) throw new Error('MB must be a number above zero');
    return {
      input: new RegExp(values.input),
      reader: new RegExp(values.reader),
      heap,
      sizes,
      all: values.all,
    };
  } catch (error) {
    console.error(`${error.message}\n${usage}`);
    return process.exit(2);
  }
}

const { input, reader, heap, sizes, all } = readArguments();
let trials = 0;
let failures = 0;
for (const flood of Object.keys(floods).filter((name) => input.test(name))) {
  for (const size of sizes) {
    const answers = runFlood({
      flood,
      heap,
      size: Math.round(size * 1e6),
      takes: (name) => reader.test(name),
    });
    for (const { reader: name, answer, milliseconds = 0 } of answers) {
      const hasFailed = answer.startsWith('FAILED');
      const isSlow = milliseconds > 1000 * Math.max(1, size);
      trials++;
      if (hasFailed) failures++;
      if (all || hasFailed || isSlow)
        console.log(`${flood} | ${size} MB | ${name} | ${answer} | ${Math.round(milliseconds)} ms`);
    }
  }
}
console.log(`${trials} trials, ${failures} failed`);
process.exitCode = failures > 0 || trials === 0 ? 1 : 0;
