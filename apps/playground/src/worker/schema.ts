import { generateTypeScript, parseCddl, type Spec } from '@cborkit/cddl';
import { CborError } from '@cborkit/core';
import { Tokenizer } from '@cborkit/raw';
import type { SchemaReport } from '../protocol.js';
import { attempt } from './attempt.js';
import { problemOf } from './problem.js';

interface Loaded extends SchemaReport {
  spec?: Spec;
}

// The schema is parsed again only when it changes, and not for each key that is typed into the input.
let last: { cddl: string; rule: string; loaded: Loaded } | undefined;

function load(cddl: string, wanted: string): Loaded {
  // While a rule's name is being edited, the first rule stands in for it.
  const named = wanted ? attempt(() => parseCddl(cddl, { root: wanted })) : undefined;
  const isGone = named instanceof CborError && named.code === 'unknown-rule';
  const spec = named && !isGone ? named : attempt(() => parseCddl(cddl));
  if (spec instanceof CborError) return { rules: [], types: '', fault: problemOf(spec) };
  const { rules } = spec;
  const types = attempt(() => generateTypeScript(spec));
  const fault = [attempt(() => spec.schema()), types].find((result) => result instanceof CborError);
  const shown = { rules, types: typeof types === 'string' ? types : '' };
  return fault ? { ...shown, fault: problemOf(fault) } : { ...shown, spec };
}

/** Checks each item against the schema. `names` gets the schema's names for what they hold, by offset. */
export function checkSchema(
  bytes: Uint8Array,
  cddl: string,
  rule: string,
  names?: Map<number, string>,
): SchemaReport | undefined {
  if (!cddl.trim()) return undefined;
  if (last?.cddl !== cddl || last.rule !== rule) last = { cddl, rule, loaded: load(cddl, rule) };
  const { spec, ...report } = last.loaded;
  if (!spec || !bytes.length) return report;
  for (const items = new Tokenizer(bytes); items.offset < bytes.length; ) {
    const origin = items.offset;
    const item = attempt(() => items.skip());
    // The outline reports bytes that are not CBOR.
    if (!(item instanceof Uint8Array)) return report;
    const verdict = spec.validate(item);
    if (!verdict.ok) {
      const [error] = verdict.errors;
      const offset = origin + error.offset;
      const message = error.message.replace(` at offset ${error.offset}`, ` at offset ${offset}`);
      return { ...report, mismatch: { name: `Rule ${error.rule}, line ${error.line}`, message, offset } };
    }
    if (names) for (const [offset, name] of spec.labels(item)) names.set(origin + offset, name);
  }
  return { ...report, matched: spec.rules.includes(rule) ? rule : spec.rules[0] };
}
