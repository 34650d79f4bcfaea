import { type CddlError, closest, schemaError } from '../error.js';
import { parseFile } from './parser.js';
import { prelude } from './prelude.js';
import type { Definition, Directive, Name } from './tree.js';

/** The text of a schema, alone or with the name that errors give it. */
export type Source = string | { readonly name: string; readonly text: string };

/** Finds the module that a directive names. `importer` is the name of the source that has the directive. */
export type Resolver = (
  module: string,
  importer: string | undefined,
) => Source | readonly Source[] | undefined;

export interface Loaded {
  readonly definitions: readonly Definition[];
  /** Directives whose module was not found. */
  readonly unresolved: readonly Directive[];
}

const maxModules = 1000;

/** Parses the sources as one schema, and adds the rules that their directives ask for. */
export function load(
  root: Source | readonly Source[],
  resolve: Resolver | undefined,
  warnings: CddlError[],
): Loaded {
  const unresolved: Directive[] = [];
  const modules = new Map<string, readonly Definition[] | undefined>();
  const open = new Set<string>();

  function loadModule(sources: Source | readonly Source[], prefix: string, module?: string): Definition[] {
    const files = [sources].flat().map((source) => {
      const { name, text } = typeof source === 'string' ? { name: module, text: source } : (source ?? {});
      if (typeof text !== 'string')
        throw schemaError('invalid-option', 'a source is text, or { name, text }');
      return parseFile(text, name, warnings, (word) => prefixed(prefix, word));
    });
    const definitions = new Set(files.flatMap((file) => file.definitions));
    const library: Definition[] = [];
    const wanted: string[] = [];
    for (const directive of files.flatMap((file) => file.directives)) {
      const inner = directive.prefix ? `${prefix}${directive.prefix}.` : prefix;
      const rules = find(directive, inner);
      if (!rules) continue;
      const takesAll = directive.names?.includes('*') ?? directive.verb === 'include';
      if (takesAll) for (const rule of rules) definitions.add(rule);
      else if (directive.verb === 'import') for (const rule of rules) library.push(rule);
      for (const word of directive.names?.filter((name) => name !== '*') ?? []) {
        const local = prefixed(prefix, word);
        const name = rules.some((rule) => rule.name === local) ? local : prefixed(inner, word);
        const chosen = rules.filter((rule) => rule.name === name);
        if (!chosen.length) {
          const suggestion = closest(name, new Set(rules.map((rule) => rule.name)));
          throw schemaError('undefined-name', `${directive.module} has no ${word}`, directive.at, suggestion);
        }
        for (const rule of chosen) definitions.add(rule);
        if (name !== local) definitions.add(alias(local, chosen[0], directive));
        wanted.push(name);
      }
    }
    addUsed(definitions, library, wanted);
    return [...definitions];
  }

  function find(directive: Directive, prefix: string): readonly Definition[] | undefined {
    const { module, at } = directive;
    const id = `${prefix} ${module}`;
    // In a circle of modules, each rule is on its way in already.
    if (open.has(module)) return undefined;
    if (!modules.has(id)) {
      if (modules.size >= maxModules) throw schemaError('too-complex', `over ${maxModules} modules`, at);
      const sources = resolve?.(module, at.file);
      open.add(module);
      modules.set(id, sources === undefined ? undefined : loadModule(sources, prefix, module));
      open.delete(module);
    }
    if (!modules.get(id)) unresolved.push(directive);
    return modules.get(id);
  }

  return { definitions: loadModule(root, ''), unresolved };
}

/** Adds the rules of the library that are used and not defined, and those that they use in turn. */
function addUsed(definitions: Set<Definition>, library: readonly Definition[], wanted: string[]): void {
  const offered = byName(library);
  for (const rule of definitions) {
    if (rule.operator === '=') offered.delete(rule.name);
    wanted.push(rule.name);
    for (const use of rule.uses) wanted.push(use.name);
  }
  for (const name of wanted) {
    for (const rule of offered.get(name) ?? []) {
      definitions.add(rule);
      for (const use of rule.uses) wanted.push(use.name);
    }
    offered.delete(name);
  }
}

export function byName(definitions: readonly Definition[]): Map<string, Definition[]> {
  const rules = new Map<string, Definition[]>();
  for (const rule of definitions) {
    if (!rules.get(rule.name)?.push(rule)) rules.set(rule.name, [rule]);
  }
  return rules;
}

const prefixed = (prefix: string, name: string): string =>
  !prefix || prelude().has(name) ? name : prefix + name;

function alias(name: string, { name: target, parameters }: Definition, { at }: Directive): Definition {
  const args = parameters.map((parameter): Name => ({ is: 'name', at, name: parameter, args: [] }));
  const body: Name = { is: 'name', at, name: target, args };
  return { at, name, parameters, operator: '=', body, uses: [body], comment: '' };
}
