import { InvalidArgumentError, Option } from 'commander';
import { type PresetName, presetNames } from './presets.js';

const inputFormats = ['binary', 'hex', 'base64', 'base64url'] as const;

export type ByteFormat = (typeof inputFormats)[number];

/** The options of all commands. Each command declares those that it takes. */
export interface Flags {
  from?: ByteFormat | 'auto' | 'json';
  to?: ByteFormat | 'diag' | 'json';
  output?: string;
  quiet?: boolean;
  preset?: PresetName;
  extension?: string[];
  duplicateKeys?: 'refuse' | 'first' | 'last';
  keyOrder?: 'bytewise' | 'length-first';
  indent?: number;
  indicators?: boolean;
  embedded?: boolean;
  ascii?: boolean;
  strict?: boolean;
  lines?: boolean;
  single?: boolean;
  sequence?: boolean;
  canonical?: boolean;
  ignoreTags?: boolean;
  content?: boolean;
  skipMissing?: boolean;
  cids?: boolean;
  cddl?: string[];
  rule?: string[];
  skipControls?: boolean;
  allowUndefined?: boolean;
  runtime?: string;
  check?: boolean;
}

export const from = (...more: string[]): Option =>
  new Option('-f, --from <format>', 'how the input is written')
    .choices(['auto', ...inputFormats, ...more])
    .default('auto');

export const to = (
  description = 'how to write CBOR (default: binary, or hex to a terminal)',
  ...more: string[]
) => new Option('-t, --to <format>', description).choices([...more, ...inputFormats]);

export const indent = (): Option =>
  new Option('-i, --indent <spaces>', 'spaces for each level; 0 prints an item on one line').argParser(
    (text) => {
      if (!/^(\d|10)$/.test(text)) throw new InvalidArgumentError('Expected a number from 0 to 10.');
      return Number(text);
    },
  );

export const embedded = (): Option => new Option('--embedded', 'look inside byte strings that hold CBOR');

export const duplicateKeys = (): Option =>
  new Option('--duplicate-keys <policy>', 'what a repeated key does (default: refuse)').choices([
    'refuse',
    'first',
    'last',
  ]);

export const keyOrder = (): Option =>
  new Option(
    '--key-order <order>',
    "the canonical order of keys (default: the preset's, or bytewise)",
  ).choices(['bytewise', 'length-first']);

const repeatable = (option: Option) =>
  option.argParser((value, earlier: string[] = []) => [...earlier, value]);

export const cids = (): Option => new Option('--cids', 'with --preset dag-cbor, show a link as {"/": "CID"}');

export const schemaFile = (description: string): Option =>
  repeatable(new Option('--cddl <file>', description));

export const schemaOptions = (aboutRule = 'the rule of the schema (default: its first)'): Option[] => [
  repeatable(new Option('--rule <name>', aboutRule)),
  new Option('--skip-controls', 'ignore the controls that are not supported, such as .abnf'),
  new Option('--allow-undefined', 'take a name that the schema does not define for any item'),
];

export const codecOptions = (): Option[] => [
  new Option('-p, --preset <name>', "apply a protocol's rules").choices(presetNames),
  repeatable(
    new Option('-e, --extension <module>', 'add an extension: FILE or PACKAGE, or either with #EXPORT'),
  ),
];

export const outputOptions = (): Option[] => [
  new Option('-o, --output <file>', 'write to a file, which changes only if the run succeeds'),
  new Option('-q, --quiet', 'no progress or notes'),
];
