import { counted } from '../describe.js';
import { CddlError, schemaError } from '../error.js';
import {
  childrenOf,
  type Entry,
  entriesOf,
  type Group,
  hasNames,
  isPositional,
  optionsOf,
  partsOf,
  type Rule,
  type Site,
  type Type,
} from '../model.js';
import type { Loaded } from '../syntax/modules.js';
import { prelude } from '../syntax/prelude.js';
import type { Definition, Name } from '../syntax/tree.js';
import { boxRivals } from './boxing.js';
import { type CompileOptions, Compiler, isGroupSocket } from './compiler.js';
import { typesOf } from './groups.js';
import { nameEntries } from './naming.js';
import { recursionChecks } from './recursion.js';
import { anyOf } from './scalars.js';

export interface Compiled {
  /** The rules that are types and take no arguments, in the order written. */
  readonly rules: ReadonlyMap<string, Rule>;
  readonly compiler: Compiler;
  /** The faults in what a rule needs. A rule with none can be matched. */
  faultsOf(rule: Rule): CddlError[];
}

export function compile(
  loaded: Loaded,
  options: CompileOptions,
  warn: (warning: CddlError) => void,
): Compiled {
  const compiler = new Compiler(loaded, options, warn);
  const faults = new Map<Type | Group, CddlError>();
  const guard = (node: Type | Group | undefined, step: () => unknown) => {
    try {
      if (!node || !faults.has(node)) step();
    } catch (error) {
      if (!(error instanceof CddlError)) throw error;
      if (node) faults.set(node, error);
      warn(error);
    }
  };
  checkUses(compiler);

  const rules = new Map<string, Rule>();
  for (const [name, [{ at, parameters }]] of compiler.definitions) {
    if (parameters.length) continue;
    const meaning = compiler.lookUp(name, at);
    let isType = true;
    guard(undefined, () => {
      isType = !meaning.isGroup() || (!isGroupSocket(name) && !!typesOf(meaning.group())?.length);
    });
    if (isType) rules.set(name, meaning.type() as Rule);
  }

  const { nodes, drafts, contents } = compiler;
  for (const node of nodes) {
    guard(node, () => {
      if (node.kind === 'rule' || node.kind === 'group') node.body();
      else if (node.kind === 'array' || node.kind === 'map') drafts.get(node)?.();
      else node.content = (contents.get(node) as () => Type)();
    });
  }
  const checkRecursion = recursionChecks(compiler);
  for (const node of nodes)
    if (node.kind === 'rule' || node.kind === 'group') guard(node, () => checkRecursion(node));
  for (const node of nodes) {
    // Generic groups and unwrapped arrays have no name of their own.
    const isNamedGroup =
      node.kind === 'group' && compiler.definitions.has(node.name) && !rules.has(node.name);
    if (isNamedGroup) compiler.origins.add(node);
  }
  for (const node of nodes) {
    if (node.kind !== 'array' && node.kind !== 'map') continue;
    guard(node, () => {
      const draft = (drafts.get(node) as () => Group)();
      for (const part of partsOf(draft)) if (faults.has(part)) throw faults.get(part);
      node.group = nameEntries(compiler, node);
    });
  }

  const types = new Set<Type>(rules.values());
  const users = new Map<Type, Type[]>();
  for (const type of types) {
    for (const child of faults.has(type) ? [] : childrenOf(type)) {
      types.add(child);
      if (!users.get(child)?.push(type)) users.set(child, [type]);
    }
  }
  const broken = new Set([...types].filter((type) => faults.has(type)));
  for (const type of broken) for (const user of users.get(type) ?? []) broken.add(user);
  for (const type of types) if (!broken.has(type)) addBoxes(compiler, type);

  return {
    rules,
    compiler,
    faultsOf(rule) {
      const found: CddlError[] = [];
      const reached = new Set<Type>(broken.has(rule) ? [rule] : []);
      for (const type of reached) {
        const fault = faults.get(type);
        if (fault) found.push(fault);
        else for (const child of childrenOf(type)) if (broken.has(child)) reached.add(child);
      }
      return found;
    },
  };
}

/** Checks each use of a name, also in generic rules that nothing uses. */
function checkUses(compiler: Compiler): void {
  const checkCount = ({ name, at }: Definition | Name, count: number) => {
    const wanted = compiler.definitions.get(name)?.[0].parameters.length ?? (prelude().has(name) ? 0 : count);
    if (count !== wanted)
      throw schemaError('wrong-arguments', `${name} takes ${counted(wanted, 'argument')}, not ${count}`, at);
  };
  for (const rule of compiler.loaded.definitions) {
    checkCount(rule, rule.parameters.length);
    for (const use of rule.uses) {
      checkCount(use, use.args.length);
      const missing = compiler.undefinedName(use);
      if (missing) compiler.warn(missing);
    }
  }
}

function addBoxes(compiler: Compiler, type: Type): void {
  if (type.kind === 'choice') type.options = boxRivals(compiler, type.options).flat();
  // The entries of a named group are shared with other arrays and maps.
  if (
    (type.kind !== 'array' && type.kind !== 'map') ||
    partsOf(type.group).some(({ kind }) => kind === 'group')
  )
    return;
  // In these, neither a name nor a place says which entry a value belongs to.
  const lists = (option: Group): Group[] =>
    hasNames(option)
      ? partsOf(option).filter((part) => part.kind === 'repeat' && part.max > 1 && !hasNames(part.group))
      : [option];
  const groups =
    type.kind === 'map'
      ? [type.group]
      : optionsOf(type.group)
          .flatMap(lists)
          .filter((list) => !isPositional(list));
  const box = (entries: readonly Entry[], side: 'key' | 'type') => {
    if (entries.length < 2) return;
    const boxed = boxRivals(
      compiler,
      entries.map((entry) => entry[side] ?? entry.type),
    );
    for (const [index, entry] of entries.entries())
      if (entry[side]) entry[side] = anyOf(boxed[index], type.at as Site);
  };
  for (const group of groups) {
    const byName = new Map<string | undefined, Entry[]>();
    for (const entry of entriesOf(group))
      if (!byName.get(entry.name)?.push(entry)) byName.set(entry.name, [entry]);
    if (type.kind === 'map') box(byName.get(undefined) ?? [], 'key');
    for (const rivals of byName.values()) box(rivals, 'type');
  }
}
