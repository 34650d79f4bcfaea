import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { CddlError, Spec } from '@cborkit/cddl';
import { type Codec, ConfigError, LimitError, TypeMismatchError } from '@cborkit/core';
import { decodeText } from '@cborkit/diagnostic';
import { advising, Failure, ioFailure, within } from './failure.js';
import type { Flags } from './flags.js';
import { withSource } from './input/source.js';

// The largest published schemas are a twentieth of this. A parsed one takes many times its text.
const largestSchema = 2e6;

const schemaAdvice = {
  'unsupported-control': 'to check the rest, use --skip-controls',
  'undefined-name': 'if the schema is a fragment, name its other files too, or use --allow-undefined',
  'unresolved-module': 'it is looked for as a .cddl file beside the one that names it',
};

/** Says what to do about a fault in a schema, in the terms of the command line. */
export function advisingOnSchema(error: unknown): unknown {
  if (!(error instanceof ConfigError) || (error as CddlError).suggestion) return error;
  error.message = error.message.replace('; skipControls ignores it', '');
  return advising(error, schemaAdvice);
}

function textOf(bytes: Uint8Array): string {
  if (bytes.length > largestSchema)
    throw new LimitError('a schema may have 2 MB at most', { code: 'max-length' });
  try {
    return decodeText(bytes);
  } catch (error) {
    throw new Failure('usage', `${(error as Error).message}; save the schema as UTF-8`);
  }
}

/** The module that `;# import` or `;# include` names: a file beside the one that names it. */
function findModule(module: string, importer = '') {
  const name = join(dirname(importer), module.endsWith('.cddl') ? module : `${module}.cddl`);
  let bytes: Uint8Array;
  try {
    if (!statSync(name, { throwIfNoEntry: false })?.isFile()) return undefined;
    bytes = readFileSync(name);
  } catch (error) {
    throw ioFailure(`read ${name}`, error);
  }
  try {
    return { name, text: textOf(bytes) };
  } catch (error) {
    throw within(name, error);
  }
}

/** The schema that the files make together. */
export async function loadSpec(paths: string[], root: string | undefined, flags: Flags): Promise<Spec> {
  const sources = [];
  for (const path of paths) {
    sources.push(
      await withSource({ path }, flags, async (source) => ({
        name: source.name,
        text: textOf(await source.peek(largestSchema + 1)),
      })),
    );
  }
  const { parseCddl } = await import('@cborkit/cddl');
  const undefinedNames = flags.allowUndefined ? 'any' : 'refuse';
  try {
    return parseCddl(sources, {
      root,
      resolve: findModule,
      skipControls: flags.skipControls,
      undefinedNames,
    });
  } catch (error) {
    throw advisingOnSchema(error);
  }
}

/** A rule of a schema, applied to the items of an input. */
export interface Schema {
  /** Throws unless the item matches. `origin` is where it starts in its input. */
  check(item: Uint8Array, origin: number): void;
  /** The schema's names for the parts of an item, by offset. */
  namesIn(item: Uint8Array): Map<number, string>;
}

/** The schema that `--cddl` names, if it is given. */
export async function loadSchema(flags: Flags, codec: Codec): Promise<Schema | undefined> {
  const { cddl, rule: [rule, ...otherRules] = [] } = flags;
  if (!cddl) {
    const option = rule
      ? '--rule'
      : flags.skipControls
        ? '--skip-controls'
        : flags.allowUndefined && '--allow-undefined';
    if (option) throw new Failure('usage', `${option} needs --cddl`);
    return undefined;
  }
  if (otherRules.length) throw new Failure('usage', 'give one --rule');
  const spec = await loadSpec(cddl, rule, flags);
  try {
    // A fault in the rule is reported before any input is read.
    spec.schema();
  } catch (error) {
    throw advisingOnSchema(error);
  }
  const options = { codec };
  return {
    check(item, origin) {
      const verdict = spec.validate(item, options);
      if (verdict.ok) return;
      const [{ message, code, offset, rule, file, line }] = verdict.errors;
      const located = message.replace(` at offset ${offset}`, ` at offset ${origin + offset}`);
      const place = file ? ` at ${file}:${line}` : '';
      throw new TypeMismatchError(`${located} (rule ${rule}${place})`, { code });
    },
    namesIn: (item) => spec.labels(item, options),
  };
}
