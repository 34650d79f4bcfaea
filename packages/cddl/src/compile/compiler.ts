import { CddlError, closest, schemaError } from '../error.js';
import {
  type ArrayType,
  type EmbeddedType,
  type Entry,
  entriesOf,
  type Group,
  type GroupRule,
  leavesOf,
  type MapType,
  type Position,
  type Rule,
  type Site,
  type TagType,
  type Type,
} from '../model.js';
import { byName, type Loaded } from '../syntax/modules.js';
import { prelude } from '../syntax/prelude.js';
import type { Definition, Expression, Member, Name } from '../syntax/tree.js';
import { controlType } from './controls.js';
import { alternativesOf, repeatOf, sequenceOf, typesOf, withoutRecursion } from './groups.js';
import { Origins } from './origins.js';
import { rangeType, representationType } from './representations.js';
import { anyOf, bignums, never, valueType } from './scalars.js';

export interface CompileOptions {
  /** Unsupported controls to ignore, by name or all of them. Their target is still checked. */
  readonly skipControls?: boolean | readonly string[];
  /** A name with no definition is refused, or stands for any item. */
  readonly undefinedNames?: 'refuse' | 'any';
  /** A type with one of these as its `.feature` matches nothing. */
  readonly disabledFeatures?: readonly string[];
}

/** What the names in an expression mean. */
export interface Scope {
  readonly rule: string;
  readonly args: ReadonlyMap<string, Meaning>;
  /** In the prelude: where its name was used, which is the place to report. */
  readonly site: Site | undefined;
  /** How many generic rules were entered to get here. */
  readonly depth: number;
}

/** What a rule with its arguments, or one argument, stands for. */
interface Meaning {
  readonly id: number;
  /** Says what it is, in words that can be part of a name. */
  readonly title: string;
  readonly isGroup: () => boolean;
  readonly type: () => Type;
  readonly group: () => Group;
}

const noArgs: Scope['args'] = new Map();
const maxGenericDepth = 100;
const maxMeanings = 100_000;

/**
 * Turns syntax into the model. What an array, a map or a tag encloses is compiled later than the rule that
 * holds it, so a rule meets itself only if it is left-recursive. A fault stays with the part that has it.
 */
export class Compiler {
  readonly definitions: ReadonlyMap<string, readonly Definition[]>;
  /** Every rule, array, map, tag and embedded item, in the order made. It grows while it is walked. */
  readonly nodes: (Rule | GroupRule | ArrayType | MapType | TagType | EmbeddedType)[] = [];
  /** Rules that stand for a generic's instance or argument, and have no name in the schema. */
  readonly unnamed = new Set<Type>();
  /** The names of the members of enumerations. */
  readonly labels = new Map<Type, string>();
  readonly origins = new Origins();
  /** The groups of arrays and maps as written, and the contents of tags and embedded items. */
  readonly drafts = new Map<Type, () => Group>();
  readonly contents = new Map<Type, () => Type>();
  readonly bodies = new Map<Rule, Type>();
  readonly groupSites = new Map<GroupRule, Site>();
  readonly #meanings = new Map<string, Meaning>();
  readonly #unwrapped = new Map<Type, GroupRule>();
  readonly #undefined = new Map<Name, CddlError>();

  constructor(
    readonly loaded: Loaded,
    readonly options: CompileOptions,
    readonly warn: (warning: CddlError) => void,
  ) {
    this.definitions = byName(loaded.definitions);
  }

  /** The rule of a name that takes no arguments. */
  lookUp(name: string, at: Position): Meaning {
    const scope = { rule: name, args: noArgs, site: undefined, depth: 0 };
    return this.#meaningOf({ is: 'name', at, name, args: [] }, scope);
  }

  /** The names that are used and not defined. */
  readonly missing = new Set<string>();

  /** The error of a name that has no definition, or `undefined` if it needs none. */
  undefinedName(use: Name): CddlError | undefined {
    const { name, at } = use;
    if (this.definitions.has(name) || prelude().has(name) || isSocket(name)) return undefined;
    if (this.options.undefinedNames === 'any') return undefined;
    this.missing.add(name);
    if (!this.#undefined.has(use)) {
      const missing = this.loaded.unresolved
        .filter(({ prefix }) => !prefix || name.includes(`${prefix}.`))
        .map(({ module }) => module);
      // Looking for a suggestion takes time in proportion to the schema, so only the first few get one.
      const suggests = !missing.length && this.#undefined.size < 200;
      const suggestion = suggests
        ? closest(name, [...this.definitions.keys(), ...prelude().keys()])
        : undefined;
      const cause = missing.length
        ? `, and the module ${[...new Set(missing)].join(' or ')} was not found`
        : '';
      const code = missing.length ? 'unresolved-module' : 'undefined-name';
      this.#undefined.set(use, schemaError(code, `${name} is not defined${cause}`, at, suggestion));
    }
    return this.#undefined.get(use);
  }

  type(expression: Expression, scope: Scope): Type {
    const at = scope.site ?? siteOf(expression.at, scope.rule);
    switch (expression.is) {
      case 'value':
        return valueType(expression.value, at);
      case 'name': {
        const { name } = expression;
        if (!this.#isPrelude(name, scope)) return this.#meaningOf(expression, scope).type();
        if (name === 'biguint' || name === 'bignint')
          return bignums(-Infinity, Infinity, at)[name === 'biguint' ? 0 : 1];
        return this.type((prelude().get(name) as Definition).body, {
          rule: scope.rule,
          args: noArgs,
          site: at,
          depth: scope.depth,
        });
      }
      case 'choice':
        return anyOf(
          expression.options.map((option) => this.type(option, scope)),
          at,
        );
      case 'range':
        return rangeType(this, expression, scope, at);
      case 'control':
        return controlType(this, expression, scope, at);
      case 'representation':
        return representationType(this, expression, scope, at);
      case 'array':
      case 'map':
        return this.container(expression.is, at, () => this.#group(expression.inner, scope));
      case 'enumeration':
        return anyOf(
          entriesOf(this.#group(expression.inner, scope)).map(({ key, type }) => {
            if (key?.kind === 'literal' && type.kind === 'literal') this.labels.set(type, `${key.value}`);
            return type;
          }),
          at,
        );
    }
    if (expression.is === 'group' || this.#isGroup(expression, scope)) {
      return this.#groupAsType(this.#group(expression, scope), at);
    }
    const contents = leavesOf(this.type(expression.inner, scope)).map((leaf): Type => {
      if (leaf.kind === 'tag') return (this.contents.get(leaf) as () => Type)();
      if (leaf.kind === 'bignum') return { kind: 'bytes', at, min: 0, max: Infinity };
      if (leaf.kind === 'any' && this.options.undefinedNames === 'any') return leaf;
      throw schemaError('invalid-type', 'only an array, a map or a tag can be unwrapped', at);
    });
    return anyOf(contents, at);
  }

  container(kind: 'array' | 'map', at: Site, draft: () => Group): Type {
    const type = { kind, at, group: sequenceOf([]) };
    this.drafts.set(type, once(draft, at));
    this.nodes.push(type);
    return type;
  }

  enclose(type: TagType | EmbeddedType, content: () => Type): Type {
    this.contents.set(type, once(content, type.at as Site));
    this.nodes.push(type);
    return type;
  }

  firstElement(array: Type): Type | undefined {
    return entriesOf((this.drafts.get(array) as () => Group)()).at(0)?.type;
  }

  /** A rule whose body can be replaced, through `bodies`. */
  rule(name: string, at: Site, compile: () => Type): Rule {
    const body = once(compile, at);
    const rule: Rule = { kind: 'rule', at, name, body: () => this.bodies.get(rule) ?? body() };
    this.nodes.push(rule);
    return rule;
  }

  #groupRule(name: string, at: Site, compile: () => Group): GroupRule {
    const rule: GroupRule = {
      kind: 'group',
      name,
      body: once(() => withoutRecursion(rule, compile()), at),
    };
    this.groupSites.set(rule, at);
    this.nodes.push(rule);
    return rule;
  }

  #groupAsType(group: Group, at: Site, name = 'this'): Type {
    const types = typesOf(group);
    if (!types) throw schemaError('invalid-type', `${name} is a group, and a type is needed here`, at);
    return anyOf(types, at);
  }

  #isPrelude(name: string, { args, site }: Scope): boolean {
    return !!site || (!args.has(name) && !this.definitions.has(name) && prelude().has(name));
  }

  #isGroup(expression: Expression, scope: Scope): boolean {
    if (expression.is === 'name') {
      return !this.#isPrelude(expression.name, scope) && this.#meaningOf(expression, scope).isGroup();
    }
    if (expression.is !== 'unwrap') return expression.is === 'group';
    return leavesOf(this.type(expression.inner, scope)).every((leaf) => this.drafts.has(leaf));
  }

  #group(expression: Expression, scope: Scope): Group {
    if (!this.#isGroup(expression, scope)) return entryOf(this.type(expression, scope));
    if (expression.is === 'name') return this.#meaningOf(expression, scope).group();
    if (expression.is === 'group') {
      const sequence = (members: readonly Member[]) =>
        sequenceOf(members.map((each) => this.#member(each, scope)));
      return alternativesOf(expression.choices.map(sequence));
    }
    const { inner } = expression as { inner: Name };
    return alternativesOf(
      leavesOf(this.type(inner, scope)).map((leaf) => {
        const draft = this.drafts.get(leaf) as () => Group;
        if (!this.#unwrapped.has(leaf))
          this.#unwrapped.set(leaf, this.#groupRule(inner.name, leaf.at as Site, draft));
        return this.#unwrapped.get(leaf) as Group;
      }),
    );
  }

  #member(member: Member, scope: Scope): Group {
    const { key, value, isCut } = member;
    let group = this.#group(value, scope);
    if (key) {
      const at = scope.site ?? siteOf(member.at, scope.rule);
      const types = typesOf(group);
      // In an array a key is only a label, and so it may stand before a group.
      group = types
        ? { ...entryOf(anyOf(types, at)), key: this.type(key, scope), isCut }
        : { kind: 'repeat', name: undefined, min: 1, max: 1, group };
    }
    const { members } = this.origins;
    if ((key || group.kind === 'entry') && !members.has(group)) members.set(group, member);
    return repeatOf(member.min, member.max, group);
  }

  #meaningOf(use: Name, scope: Scope): Meaning {
    const { name } = use;
    const argument = scope.args.get(name);
    if (argument) return argument;
    const missing = this.undefinedName(use);
    if (missing) throw missing;
    const args = use.args.map((each) => this.#argument(each, scope));
    const title = args.length
      ? `${name}-of-${args.map((each) => each.title).join('-and-')}`.slice(0, 80)
      : name;
    return this.#intern(`${name}<${args.map(({ id }) => id)}`, use.at, (id) => {
      const depth = args.length ? scope.depth + 1 : 0;
      if (depth > maxGenericDepth) throw schemaError('too-complex', `${name} expands without end`, use.at);
      const definitions = this.#definitionsOf(name);
      const at = siteOf(definitions.at(0)?.at ?? use.at, name);
      const parts = definitions.map(({ body, parameters }) => {
        const inner = new Map(parameters.map((parameter, index) => [parameter, args[index]]));
        return { body, scope: { rule: name, args: inner, site: undefined, depth } };
      });
      const isGroup = once(
        () =>
          parts.length
            ? definitions.some(({ operator }) => operator === '//=') ||
              parts.some((part) => this.#isGroup(part.body, part.scope))
            : isGroupSocket(name),
        at,
      );
      const group = once(
        () =>
          this.#groupRule(title, at, () =>
            alternativesOf(parts.map((part) => this.#group(part.body, part.scope))),
          ),
        at,
      );
      const type = once(() => {
        const rule = this.rule(title, at, () => {
          this.#checkRedefinitions(name);
          if (isGroup()) return this.#groupAsType(group(), at, name);
          if (!parts.length) return isSocket(name) ? never(at) : { kind: 'any', at };
          const options = parts.map((part) => this.type(part.body, part.scope));
          return anyOf(
            options.flatMap((option) => (option.kind === 'choice' ? option.options : option)),
            at,
          );
        });
        if (args.length) this.unnamed.add(rule);
        return rule;
      }, at);
      return { id, title, isGroup, type, group: () => this.#checkRedefinitions(name) ?? group() };
    });
  }

  #argument(expression: Expression, scope: Scope): Meaning {
    if (expression.is === 'name' && !this.#isPrelude(expression.name, scope))
      return this.#meaningOf(expression, scope);
    return this.#intern(spell(expression, scope.args), expression.at, (id) => {
      const at = siteOf(expression.at, scope.rule);
      const word =
        expression.is === 'value'
          ? expression.value
          : expression.is === 'name'
            ? expression.name
            : expression.is;
      const title = word instanceof Uint8Array ? 'bytes' : `${word}`.slice(0, 30);
      // An argument may be used many times. As a rule, it is matched once at each place in the data.
      const type = once(() => {
        const rule = this.rule(`${scope.rule}-${title}`, at, () => this.type(expression, scope));
        this.unnamed.add(rule);
        return rule;
      }, at);
      const group = once(() => this.#groupRule(title, at, () => this.#group(expression, scope)), at);
      return { id, title, isGroup: () => this.#isGroup(expression, scope), type, group };
    });
  }

  #intern(key: string, at: Position, make: (id: number) => Meaning): Meaning {
    const meanings = this.#meanings;
    if (!meanings.has(key)) {
      if (meanings.size >= maxMeanings) throw schemaError('too-complex', `over ${maxMeanings} rules`, at);
      meanings.set(key, make(meanings.size));
    }
    return meanings.get(key) as Meaning;
  }

  /** The definitions that make up a rule. One that is repeated counts once. */
  #definitionsOf(name: string): Definition[] {
    const all = this.definitions.get(name) ?? [];
    const first = all.find(({ operator }) => operator === '=');
    const inherited = first ? undefined : prelude().get(name);
    return [
      ...(inherited ? [inherited] : []),
      ...all.filter((each) => each.operator !== '=' || each === first),
    ];
  }

  #checkRedefinitions(name: string): undefined {
    const [first, ...others] = this.definitions.get(name)?.filter(({ operator }) => operator === '=') ?? [];
    const other = others.find(({ body }) => spell(body) !== spell(first.body));
    if (!other) return;
    const place = `${first.at.file === undefined ? 'line ' : `${first.at.file}:`}${first.at.line}`;
    throw schemaError('duplicate-rule', `${name} has another definition at ${place}`, other.at);
  }
}

const siteOf = ({ file, line, column }: Position, rule: string): Site => ({ file, line, column, rule });

// The name of an imported socket has its prefix in front.
const isSocket = (name: string) => /(^|\.)\$/.test(name);
export const isGroupSocket = (name: string): boolean => /(^|\.)\$\$/.test(name);

const entryOf = (type: Type): Entry => ({
  kind: 'entry',
  name: undefined,
  key: undefined,
  isCut: false,
  type,
});

/** Text that is the same for expressions that mean the same, wherever they stand. */
function spell(part: unknown, args?: Scope['args']): string {
  if (typeof part !== 'object' || !part)
    return typeof part === 'string' ? JSON.stringify(part) : `${part}${typeof part}`;
  const argument = (part as Name).is === 'name' && args?.get((part as Name).name);
  if (argument) return `#${argument.id}`;
  const fields = Object.entries(part).filter(([key]) => key !== 'at' && key !== 'comment');
  return `(${fields.map(([, value]) => spell(value, args))})`;
}

/** Computes a result when it is first asked for, and keeps it, or the fault that it met. */
function once<Result>(compute: () => Result, at: Site): () => Result {
  let outcome: { result: Result } | CddlError | 'running' | undefined;
  return () => {
    if (outcome === 'running') throw schemaError('left-recursion', `${at.rule} is defined by itself`, at);
    if (!outcome) {
      outcome = 'running';
      try {
        outcome = { result: compute() };
      } catch (error) {
        if (!(error instanceof CddlError)) throw error;
        outcome = error;
      }
    }
    if (outcome instanceof CddlError) throw outcome;
    return outcome.result;
  };
}
