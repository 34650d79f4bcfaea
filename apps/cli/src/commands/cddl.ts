import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Failure, ioFailure } from '../failure.js';
import type { Flags } from '../flags.js';
import type { Output } from '../output/output.js';
import { isStandardOutput } from '../output/sink.js';
import { tell } from '../output/terminal.js';
import { advisingOnSchema, loadSpec } from '../schema.js';

const mostWarnings = 10;

async function generate(files: string[], flags: Flags): Promise<string> {
  const { rule: rules, runtime } = flags;
  const spec = await loadSpec(files.length ? files : ['-'], rules?.[0], flags);
  if (!spec.rules.length) throw new Failure('usage', 'the schema has no rule that describes an item');
  if (!flags.quiet) {
    for (const { message } of spec.warnings.slice(0, mostWarnings)) tell(`warning: ${message}`);
    if (spec.warnings.length > mostWarnings) tell(`and ${spec.warnings.length - mostWarnings} more warnings`);
  }
  const { generateTypeScript } = await import('@cborkit/cddl');
  try {
    return generateTypeScript(spec, { rules, runtime });
  } catch (error) {
    throw advisingOnSchema(error);
  }
}

async function checkCurrent(path: string, expected: string): Promise<void> {
  const remedy = 'run the command again without --check';
  const found = await readFile(path, 'utf8').catch((error) => {
    if (error.code === 'ENOENT') throw new Failure('stale', `${path} does not exist; ${remedy}`);
    throw ioFailure(`read ${path}`, error);
  });
  // Git and editors may change line ends, and add a byte order mark.
  if (found.replace(/^\ufeff/, '').replaceAll('\r\n', '\n') === expected) return;
  throw new Failure('stale', `${path} is out of date; ${remedy}`);
}

export async function cddl(files: string[], flags: Flags, output: Output): Promise<void> {
  const path = flags.output;
  if (!isStandardOutput(path) && files.some((file) => resolve(file) === resolve(path))) {
    throw new Failure('usage', `${path} is the schema; name another file for the output`);
  }
  if (!flags.check) return output.write([await generate(files, flags)]);
  if (isStandardOutput(path)) throw new Failure('usage', '--check needs --output, the file to compare');
  await checkCurrent(path, await generate(files, flags));
  if (!flags.quiet) await output.write([`${path}: up to date\n`]);
}
