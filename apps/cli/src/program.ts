import { existsSync, readFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { cddl } from './commands/cddl.js';
import { canonicalize, diag, fromDiag, fromJson, toJson } from './commands/convert.js';
import { explain } from './commands/explain.js';
import { get } from './commands/get.js';
import { overview } from './commands/overview.js';
import { validate } from './commands/validate.js';
import { Failure } from './failure.js';
import * as flag from './flags.js';
import { cborOperands, textOperands } from './input/operands.js';
import { type Output, withOutput } from './output/output.js';
import { printable } from './output/terminal.js';

interface Definition {
  summary: string;
  /** An operand that comes before the files. */
  operand?: [name: string, description: string];
  /** Whether it reads a schema rather than data, and so has no codec. */
  readsSchema?: boolean;
  options: Option[];
  examples: string[];
  run(operands: string[], flags: flag.Flags, output: Output): Promise<void>;
}

const commands: Record<string, Definition> = {
  diag: {
    summary: 'print CBOR as diagnostic notation',
    options: [
      flag.from(),
      flag.indent(),
      new Option('--indicators', 'mark unusual encodings, so that from-diag gives the same bytes'),
      flag.embedded(),
      new Option('--ascii', 'escape all that is not ASCII'),
      flag.schemaFile('name the fields in comments, as a CDDL schema does; may be repeated'),
      ...flag.schemaOptions(),
    ],
    examples: ['cborkit diag a1616101', 'cborkit diag --indent 2 --embedded data.cbor'],
    run: diag,
  },
  explain: {
    summary: 'say what each byte means, and where broken input goes wrong',
    options: [flag.from(), flag.embedded()],
    examples: ["echo '0x82, 0x01, 0x61, 0x61' | cborkit explain", 'cborkit explain --preset dcbor data.cbor'],
    run: explain,
  },
  'to-json': {
    summary: 'convert CBOR to JSON, or a sequence to JSON Lines',
    options: [
      flag.from(),
      flag.indent(),
      new Option('--strict', 'refuse what JSON cannot hold, such as NaN, tags and integer keys'),
      flag.cids(),
      flag.duplicateKeys(),
    ],
    examples: ['cborkit to-json --indent 2 data.cbor', 'cborkit to-json data.cbor -o data.jsonl'],
    run: toJson,
  },
  'from-json': {
    summary: 'convert JSON to CBOR, or JSON Lines to a sequence',
    options: [
      flag.to(),
      new Option('--lines', 'the input is JSON Lines (default: if its first line is a whole value)'),
      new Option('--strict', 'refuse a number so small that it rounds to zero'),
      flag.duplicateKeys(),
    ],
    examples: ['cborkit from-json data.json -o data.cbor', `echo '{"a": 1}' | cborkit from-json --to hex`],
    run: fromJson,
  },
  'from-diag': {
    summary: 'convert diagnostic notation to CBOR',
    options: [flag.to()],
    examples: [`echo "{1: h'cafe', 2: 1(1.5)}" | cborkit from-diag --to hex`],
    run: fromDiag,
  },
  validate: {
    summary: 'check that the input is valid CBOR',
    options: [
      flag.from(),
      new Option('--single', 'demand exactly one item').conflicts('sequence'),
      new Option('--sequence', 'accept any number of items, even none'),
      new Option('--canonical', 'demand the form that canonicalize writes'),
      flag.keyOrder(),
      new Option('--ignore-tags', 'do not check the content of the standard tags'),
      flag.duplicateKeys(),
      flag.schemaFile('check each item against a CDDL schema; may be repeated'),
      ...flag.schemaOptions(),
    ],
    examples: ['cborkit validate --single data.cbor', 'echo a1616101 | cborkit validate --preset dag-cbor'],
    run: validate,
  },
  canonicalize: {
    summary: 'rewrite CBOR in deterministic form, with the same meaning',
    options: [flag.from(), flag.to(), flag.keyOrder()],
    examples: [
      'cborkit canonicalize data.cbor -o data.cbor',
      'echo 9f1801ff | cborkit canonicalize --to hex',
    ],
    run: canonicalize,
  },
  get: {
    summary: 'print the part of each item that a path leads to',
    operand: ['<path>', `such as users[0].name, [-1], ["a.b"], [h'01'] or /users/0/name`],
    options: [
      flag.from(),
      flag.to('how to print it (default: diag); the CBOR formats give its exact bytes', 'diag', 'json'),
      flag.indent(),
      flag.embedded(),
      new Option('--content', "print a string's content alone").conflicts('embedded'),
      new Option('--skip-missing', 'pass over items that have nothing at the path'),
      flag.cids(),
      flag.duplicateKeys(),
    ],
    examples: [
      "cborkit get 'users[0].name' data.cbor",
      'cborkit get users --to binary data.cbor | sha256sum',
    ],
    run: get,
  },
  cddl: {
    summary: 'generate TypeScript types and codecs from a CDDL schema',
    readsSchema: true,
    options: [
      ...flag.schemaOptions('generate only this rule and what it uses; may be repeated'),
      new Option('--runtime <module>', 'what the result imports (default: @cborkit/cddl/runtime)'),
      new Option('--check', 'write nothing, and fail unless the output file is up to date'),
    ],
    examples: [
      `echo 'point = [x: int, y: int]' | cborkit cddl -o point.ts`,
      `echo 'point = [x: int, y: int]' | cborkit cddl -o point.ts --check`,
    ],
    run: cddl,
  },
};

const main: Definition = {
  summary: 'Inspect, convert and check CBOR. With no command, take a JSON or CBOR file through the codec.',
  options: [flag.from('json')],
  examples: ['cborkit data.json', ...['diag', 'from-json', 'get'].map((name) => commands[name].examples[0])],
  run(words, flags, output) {
    if (!words.length) return overview([], flags, output);
    const [first] = words;
    const [asText] = textOperands(words);
    const operands = words.length === 1 && 'text' in asText ? [asText] : cborOperands(words, flags);
    if ('path' in operands[0] && /^[a-z][a-z-]*$/i.test(first) && !existsSync(first)) {
      throw new Failure(
        'usage',
        `${first} is no file, and none of the commands ${Object.keys(commands).join(', ')}`,
      );
    }
    if (operands.length > 1) throw new Failure('usage', 'without a command, give one file (see --help)');
    return overview(operands, flags, output);
  },
};

const exitCodeHelp = `
Exit codes:
  0 success    1 malformed or invalid input, or a failed --check
  2 wrong usage, ambiguous input or a faulty schema
  3 refused by a rule, a schema or a limit    4 nothing at the path    5 cannot read or write`;

function define(command: Command, { summary, readsSchema, options, examples, run }: Definition): void {
  const shared = [...(readsSchema ? [] : flag.codecOptions()), ...flag.outputOptions()];
  for (const option of [...options, ...shared]) command.addOption(option);
  command
    .description(summary)
    .addHelpText(
      'after',
      `\nExamples:\n${examples.map((example) => `  ${example}\n`).join('')}${exitCodeHelp}`,
    )
    .action(() => {
      const flags = command.opts<flag.Flags>();
      return withOutput(flags.check ? undefined : flags.output, (output) => run(command.args, flags, output));
    });
}

export function createProgram(): Command {
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  const program = new Command('cborkit')
    .version(version)
    .usage('[command] [options] [files...]')
    .enablePositionalOptions()
    .helpCommand(true)
    .exitOverride()
    .showHelpAfterError('(--help shows the usage)')
    .configureOutput({ outputError: (text, write) => write(printable(text.replace(/^error:/, 'cborkit:'))) });
  for (const [name, definition] of Object.entries(commands)) {
    const command = program.command(name);
    if (definition.operand) command.argument(...definition.operand);
    const files = definition.readsSchema ? 'the files of one schema' : 'files, or the data itself';
    define(command.argument('[files...]', `${files}; stdin if there is none, or for -`), definition);
  }
  define(
    program
      .argument('[file]', 'a file or the data itself; else what is piped in, or an example')
      .allowExcessArguments(),
    main,
  );
  // An option before the command would be taken as one of the overview's, and so be ignored.
  return program.hook('preSubcommand', (_, command) => {
    const early = program.options.find(
      (option) => program.getOptionValueSource(option.attributeName()) === 'cli',
    );
    if (early) throw new Failure('usage', `put ${early.long} after the command ${command.name()}`);
  });
}
