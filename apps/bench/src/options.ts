import { basename, resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { currentRuntimeName, nodeNames, runtimeNames } from './measure/runtime.js';
import { unique } from './report/ratios.js';
import { suites } from './suites/index.js';

export interface Options {
  files: string[];
  suite?: string[];
  document?: string[];
  library?: string[];
  direction?: string[];
  runtime: string[];
  processes?: number;
  quick: boolean;
  fresh: boolean;
  cpuTime: boolean;
  update: boolean;
}

function listOption(flags: string, choices: string[]): Option {
  return new Option(flags, `any of ${choices.join(', ')}`).argParser((text, earlier: string[] = []) => {
    const names = text.split(',');
    if (names.every((name) => choices.includes(name))) return [...earlier, ...names];
    throw new InvalidArgumentError(`Choose from ${choices.join(', ')}.`);
  });
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above zero.');
  return Number(text);
}

const examples = `
Lists are separated by commas. Examples:
  npm run bench -- --quick -s codec -d twitter,citm --direction decode
  npm run bench -- --quick -r node24 -s cliff -l core
  npm run bench -- reply.json blocks.cbor
  npm run bench -- --update -s schema`;

export function parseOptions(): Options {
  const program = new Command('npm run bench --')
    .description('Measures cborkit beside other libraries.')
    .argument(
      '[files...]',
      'run the codec suite (or with -s, the jit suite) on these: .json files, or CBOR items or sequences',
    )
    .addOption(
      listOption(
        '-s, --suite <list>',
        suites.map(({ name }) => name),
      ),
    )
    .addOption(listOption('-d, --document <list>', unique(suites.flatMap(({ documents }) => documents))))
    .addOption(listOption('-l, --library <list>', unique(suites.flatMap(({ libraries }) => libraries))))
    .addOption(listOption('--direction <list>', ['encode', 'decode']))
    .addOption(listOption('-r, --runtime <list>', unique([...runtimeNames, currentRuntimeName])))
    .option('-p, --processes <count>', 'how many times to repeat each race in new processes', count)
    .option('-q, --quick', 'fewer and shorter samples', false)
    .option('--fresh', 'give each document, or disturbance, new processes that have done nothing else', false)
    .option('--cpu-time', 'count CPU time instead of elapsed time, for a busy machine', false)
    .addOption(
      new Option('--update', 'run on Node 24, 20 and 26, and rewrite docs/benchmarks.md and its chart')
        .default(false)
        .conflicts(['document', 'library', 'direction', 'fresh', 'cpuTime']),
    )
    .addHelpText('after', examples)
    .parse();
  const options = program.opts<Options>();
  // npm runs scripts in the repository's root, and keeps the user's directory here.
  const files = program.args.map((path) => resolve(process.env.INIT_CWD ?? '.', path));
  if (files.length > 0 && options.update) program.error('error: --update takes no files');
  if (unique(files.map((path) => basename(path))).length < files.length)
    program.error('error: two files have the same name');
  return {
    ...options,
    files,
    runtime: options.runtime ?? (options.update ? nodeNames : [currentRuntimeName]),
  };
}
