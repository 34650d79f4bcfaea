import { Command } from 'commander';
import { currentRuntimeName, processRuntime } from './measure/runtime.js';
import { suiteTables } from './report/tables.js';
import { suites } from './suites/index.js';
import { chosen } from './suites/suite.js';
import { fromFile } from './workloads/documents.js';

const list = (text: string) => text.split(',');
const program = new Command('bench')
  .argument('[files...]')
  .option('-s, --suite <names>', '', list)
  .option('-d, --document <names>', '', list)
  .option('-l, --library <names>', '', list)
  .option('--direction <names>', '', list)
  .option('-q, --quick')
  .parse();
const options = program.opts();
const effort = options.quick
  ? { warmUpMilliseconds: 100, sampleMilliseconds: 20, rounds: 5, processes: 1 }
  : { warmUpMilliseconds: 200, sampleMilliseconds: 40, rounds: 9, processes: 1 };
const runtime = processRuntime(currentRuntimeName, process.execPath);
const files = program.args.map((path) => fromFile(path));
for (const suite of suites) {
  if (!chosen(options.suite)(suite.name) || (files.length && !suite.takesFiles)) continue;
  const figures = [];
  const plan = {
    runtime,
    effort,
    quick: options.quick,
    files,
    skipped: options.quick && !options.library ? ['cborg', 'cbor2', 'JSON'] : [],
    documents: options.document,
    libraries: options.library,
    directions: options.direction,
  };
  for await (const more of suite.run(plan)) figures.push(...more);
  if (figures.length) console.log(`\n${suite.name}\n\n${suiteTables(suite, figures)}`);
}
