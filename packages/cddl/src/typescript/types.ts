import { bareKinds } from '../compile/boxing.js';
import type { Compiler } from '../compile/compiler.js';
import { planOf } from '../map-plan.js';
import {
  type Entry,
  entriesOf,
  type Group,
  hasNames,
  type MapType,
  makesObject,
  partsOf,
  type Repeat,
  stepsOf,
  type Type,
} from '../model.js';
import { braced, bracketed, constant, docComment, followedBy, propertyName, union } from './layout.js';
import type { Names } from './names.js';

/** The members of a union. */
type Members = readonly string[];

interface Property {
  readonly members: Members;
  readonly isOptional: boolean;
  readonly comment: string | undefined;
}

// A repetition that must occur up to this often is spelt out in a tuple.
const maxSpelt = 8;

/** Prints the TypeScript type of the values that a type decodes to. */
export class TypePrinter {
  /** The declarations of the named groups met since this was last emptied. */
  readonly groupDeclarations: string[] = [];
  readonly #groupNames = new Map<string, string>();

  constructor(
    readonly compiler: Compiler,
    readonly names: Names,
  ) {}

  /** The right side of a declaration. */
  definition(type: Type): string {
    // A tag that holds only itself has no values, and TypeScript refuses such an alias.
    const isEmpty = ![...bareKinds(type)].some((kind) => kind !== 'itself');
    return union(isEmpty ? [] : distinct(this.#body(type)));
  }

  #members(type: Type): Members {
    const name = this.names.types.get(type);
    return name ? [name] : distinct(this.#body(type));
  }

  #text(type: Type): string {
    return union(this.#members(type));
  }

  #body(type: Type): Members {
    switch (type.kind) {
      case 'any':
        return ['unknown'];
      case 'rule':
        return this.#members(type.body());
      case 'int':
      case 'bignum':
        return typeof type.min === 'number' &&
          typeof type.max === 'number' &&
          Number.isFinite(type.min + type.max)
          ? ['number']
          : ['number', 'bigint'];
      case 'float':
        return ['number'];
      case 'text':
        return ['string'];
      case 'bytes':
        return ['Uint8Array'];
      case 'literal': {
        if (type.value instanceof Uint8Array) return ['Uint8Array'];
        const label = this.compiler.labels.get(type);
        const isWord = label !== undefined && label !== type.value && /^[\w .-]+$/.test(label);
        return [(isWord ? `/* ${label} */ ` : '') + constant(type.value)];
      }
      case 'simple':
        return ['c.Simple'];
      case 'bits':
        return ['number', 'bigint', 'Uint8Array'];
      case 'tag':
        if (type.min === type.max) return this.#members(type.content);
        return [
          generic(
            'c.Tag',
            typeof type.max === 'number' ? 'number' : 'number | bigint',
            this.#text(type.content),
          ),
        ];
      case 'boxed':
        return [generic('c.Tag', constant(type.tag), this.#text(type.type))];
      case 'embedded':
        return [generic('c.Embedded', this.#text(type.content))];
      case 'both':
        return this.#members(type.type);
      case 'choice':
        return this.#choice(type.options);
      case 'array':
        return this.#alternatives(type.group, (option) =>
          makesObject(option) ? this.#object(option) : this.#list(option),
        );
      case 'map':
        return this.#map(type);
    }
  }

  /** An alternative that is a named group gets a type of that name. */
  #alternatives(group: Group, print: (option: Group) => Members): Members {
    if (group.kind !== 'alternatives') return print(group);
    return group.groups.flatMap((option) => {
      const members = print(option);
      const rule = this.compiler.origins.ruleOf(option);
      if (!rule) return members;
      // The same group can make another type in another array or map.
      const id = `${rule.name} ${members}`;
      let name = this.#groupNames.get(id);
      if (!name) {
        name = this.names.claim(rule.name);
        this.#groupNames.set(id, name);
        this.groupDeclarations.push(this.declaration(name, rule.name, union(members)));
      }
      return name;
    });
  }

  /** A type's declaration, under the comments of the rule that it stands for. */
  declaration(name: string, rule: string | undefined, type: string): string {
    const definitions = rule === undefined ? undefined : this.compiler.definitions.get(rule);
    const comment = definitions?.flatMap((definition) => definition.comment || []).join('\n\n');
    return `${docComment(comment)}${followedBy(`export type ${name} =`, type)};`;
  }

  /** Tags next to each other that hold the same type share one member. */
  #choice(options: readonly Type[]): Members {
    const members: string[] = [];
    let run: { tags: string[]; content: string } | undefined;
    for (const option of options) {
      if (option.kind !== 'boxed' || this.names.types.has(option)) {
        run = undefined;
        for (const member of this.#members(option)) members.push(member);
        continue;
      }
      const content = this.#text(option.type);
      if (run?.content === content) members.pop();
      else run = { tags: [], content };
      run.tags.push(constant(option.tag));
      const rows = Array.from({ length: Math.ceil(run.tags.length / 10) }, (_, row) =>
        run?.tags.slice(row * 10, row * 10 + 10).join(' | '),
      );
      members.push(generic('c.Tag', rows.join('\n| '), content));
    }
    return members;
  }

  #map(type: MapType): Members {
    const { entries, form, rest } = planOf(type);
    const others = entries.filter(({ name }) => name === undefined);
    const values = union(distinct(others.flatMap((entry) => this.#members(entry.type))));
    if (form === 'record') return [braced([followedBy('[key: string]:', values)])];
    const table = generic(
      'Map',
      union(distinct(others.flatMap(({ key }) => this.#members(key as Type)))),
      values,
    );
    if (form === 'table') return [table];
    const comment = 'The members that have no name of their own.';
    return this.#object(
      type.group,
      others.length ? [[rest, { members: [table], isOptional: true, comment }]] : [],
    );
  }

  /** A choice of groups is a union of objects. Inside a larger group, it is intersected with the rest. */
  #object(group: Group, extra: readonly [string, Property][] = []): Members {
    if (group.kind === 'alternatives')
      return this.#alternatives(group, (option) => this.#object(option, extra));
    const properties = new Map<string, Property>();
    const unions: string[] = [];
    const add = (name: string, members: Members, isOptional: boolean, entry: Group) => {
      const known = properties.get(name);
      properties.set(name, {
        members: distinct([...(known?.members ?? []), ...members]),
        isOptional: isOptional && (known?.isOptional ?? true),
        comment: known?.comment || this.#comment(entry),
      });
    };
    const visit = (part: Group, isOptional: boolean): void => {
      if (part.kind === 'entry') {
        if (part.name !== undefined) add(part.name, this.#members(part.type), isOptional, part);
      } else if (part.kind === 'repeat') {
        if (part.name !== undefined) add(part.name, this.#list(part), isOptional, part.group);
        else visit(part.group, isOptional || !part.min);
      } else if (part.kind === 'alternatives' && !isOptional && part.groups.every(hasNames)) {
        unions.push(parenthesized(this.#object(part)));
      } else if (part.kind !== 'group')
        for (const inner of part.groups) visit(inner, isOptional || part.kind === 'alternatives');
    };
    visit(group, false);
    const lines = [...properties, ...extra].map(
      ([name, { members, isOptional, comment }]) =>
        docComment(comment) + followedBy(`${propertyName(name)}${isOptional ? '?' : ''}:`, union(members)),
    );
    return [[...(lines.length ? [braced(lines)] : []), ...unions].join(' & ') || '{ [key: string]: never }'];
  }

  #comment(part: Group): string | undefined {
    const member = this.compiler.origins.members.get(part);
    const value = member?.value;
    const hasDefault = value?.is === 'control' && value.operator === 'default';
    const given = hasDefault ? value.controller : undefined;
    const spelt =
      given?.is === 'name'
        ? given.name
        : given?.is === 'value'
          ? typeof given.value === 'string'
            ? constant(given.value)
            : `${given.value}`
          : '';
    return [member?.comment, spelt && `@default ${spelt}`].filter(Boolean).join('\n');
  }

  #list(group: Group): Members {
    if (group.kind === 'repeat' && group.max > 1) {
      const items = hasNames(group.group) ? this.#object(group.group) : this.#elements(group.group);
      return [arrayOf(items)];
    }
    const elements = this.#tuple(stepsOf(group));
    return [elements ? bracketed('[', elements, ']') : arrayOf(this.#elements(group))];
  }

  #elements(group: Group): Members {
    return distinct(entriesOf(group).flatMap((entry) => this.#members(entry.type)));
  }

  /** The elements of a tuple, if TypeScript has one for these steps. */
  #tuple(steps: readonly Group[]): string[] | undefined {
    const isSingle = (step: Group) => step.kind === 'entry';
    const first = steps.findIndex((step) => !isSingle(step));
    const last = steps.map(isSingle).lastIndexOf(false);
    const single = (step: Group) =>
      docComment(this.#comment(step)) + this.#text((step as Entry).type).trimStart();
    if (first < 0) return steps.map(single);
    if (steps.some((step) => partsOf(step).some(({ kind }) => kind === 'group'))) return undefined;
    const middle = steps.slice(first, last + 1);
    const after = steps.slice(last + 1).map(single);
    const isOptional = (step: Group): step is Repeat =>
      step.kind === 'repeat' && step.max === 1 && isSingle(step.group);
    let between: string[];
    if (!after.length && middle.every(isOptional) && middle.length <= maxSpelt) {
      // When one is absent, those after it move up.
      between = middle.map(
        (_, index) => `${parenthesized(this.#elements({ kind: 'sequence', groups: middle.slice(index) }))}?`,
      );
    } else between = [`...${arrayOf(this.#elements({ kind: 'sequence', groups: middle }))}`];
    return [...steps.slice(0, first).map(single), ...between, ...after];
  }
}

function distinct(members: Members): Members {
  const all = new Set(members);
  if (all.has('unknown')) return ['unknown'];
  if (all.has('true') && all.has('false'))
    return [...new Set(members.map((member) => member.replace(/^(true|false)$/, 'boolean')))];
  return [...all];
}

function parenthesized(members: Members): string {
  const text = union(members);
  return members.length > 1 || text.includes(' & ') ? `(${text}${text[0] === '\n' ? '\n' : ''})` : text;
}

const arrayOf = (members: Members): string => `${parenthesized(members)}[]`;

function generic(name: string, ...args: string[]): string {
  const parts = args.map((arg) => (arg[0] === '\n' ? arg.slice(1).replace(/^ {2}/gm, '') : arg));
  return bracketed(`${name}<`, parts, '>').replace(/,\n>$/, '\n>');
}
