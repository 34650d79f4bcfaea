// What a schema means, with its names, generics and controls resolved. The compiler makes these nodes from
// text, and generated modules make them with the functions in runtime.ts. Every property is always set, so
// that nothing is read from a prototype.

export interface Position {
  readonly file: string | undefined;
  readonly line: number;
  readonly column: number;
}

/** Where a node was written. */
export interface Site extends Position {
  readonly rule: string;
}

export type Integer = number | bigint;

/** Both bounds are inclusive. */
export interface Bounds<Bound = number> {
  readonly min: Bound;
  readonly max: Bound;
}

export interface Pattern {
  readonly source: string;
  test(text: string): boolean;
}

export type Constant = Integer | string | Uint8Array | boolean | null | undefined;

type Node<Kind, Parts = unknown> = { readonly kind: Kind; readonly at: Site | undefined } & Parts;

export type IntType = Node<'int', Bounds<Integer>>;
/** With infinite bounds and `nan` set, it holds every float of its width. */
export type FloatType = Node<'float', Bounds & { readonly width: 16 | 32 | 64; readonly nan: boolean }>;
/** The bounds are on the size in bytes. */
export type TextType = Node<'text', Bounds & { readonly pattern: Pattern | undefined }>;
export type BytesType = Node<'bytes', Bounds>;
export type LiteralType = Node<'literal', { readonly value: Constant }>;
/** Simple values other than false, true, null and undefined. */
export type SimpleType = Node<'simple', Bounds>;
/** Unsigned integers and byte strings in which only the allowed bits are set. */
export type BitsType = Node<'bits', { readonly allowed: readonly Bounds[] }>;
export type BignumType = Node<'bignum', Bounds<Integer> & { readonly tag: 2 | 3 }>;
/** With one tag number the value is the content. With several it is a `Tagged`. */
export type TagType = Node<'tag', Bounds<Integer> & { content: Type }>;
/** Puts the value of a type that starts with `tag` in a `Tagged`, so that it can be told from others. */
export type BoxedType = Node<'boxed', { readonly tag: Integer; readonly type: Type }>;
export type EmbeddedType = Node<'embedded', { content: Type; readonly isSequence: boolean }>;
/** What matches `type` and also `other`, or with `isNegated` does not. The value is that of `type`. */
export type BothType = Node<
  'both',
  { readonly type: Type; readonly other: Type; readonly isNegated: boolean }
>;
export type ChoiceType = Node<'choice', { options: readonly Type[] }>;
export type ArrayType = Node<'array', { group: Group }>;
export type MapType = Node<'map', { group: Group }>;
export type Rule = Node<'rule', { readonly name: string; readonly body: () => Type }>;

export type Type =
  | Node<'any'>
  | IntType
  | FloatType
  | TextType
  | BytesType
  | LiteralType
  | SimpleType
  | BitsType
  | BignumType
  | TagType
  | BoxedType
  | EmbeddedType
  | BothType
  | ChoiceType
  | ArrayType
  | MapType
  | Rule;

/** One element of an array, or one member of a map. */
export interface Entry {
  readonly kind: 'entry';
  /** The property that holds its value. Without one it goes in a list, or in a `Map`. */
  readonly name: string | undefined;
  key: Type | undefined;
  readonly isCut: boolean;
  type: Type;
}

export interface Repeat extends Bounds {
  readonly kind: 'repeat';
  /** In an array, the property that holds a value for each repetition. */
  readonly name: string | undefined;
  readonly group: Group;
}

export interface Sequence {
  readonly kind: 'sequence';
  readonly groups: readonly Group[];
}

export interface Alternatives {
  readonly kind: 'alternatives';
  readonly groups: readonly Group[];
}

/** A group that is too large to copy to where it is used, or that contains itself. */
export interface GroupRule {
  readonly kind: 'group';
  readonly name: string;
  readonly body: () => Group;
}

export type Group = Entry | Repeat | Sequence | Alternatives | GroupRule;

export const maxUint = 2n ** 64n - 1n;
export const minInt = -(2n ** 64n);

/** An integer as the core gives it: a number when that is safe. */
export const narrow = (value: Integer): Integer =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;

/** The types that a type is a choice of, in order, with rules looked up. */
export function leavesOf(type: Type): Type[] {
  const leaves: Type[] = [];
  const seen = new Set<Type>();
  const pending = [type];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    if (next.kind === 'rule') pending.push(next.body());
    else if (next.kind !== 'choice') leaves.push(next);
    else for (let index = next.options.length; index--; ) pending.push(next.options[index]);
  }
  return leaves;
}

/** A group and all the groups inside it, each once and in the order written. */
export function partsOf(group: Group): Group[] {
  const seen = new Set<Group>();
  const pending = [group];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    if (next.kind === 'group') pending.push(next.body());
    else if (next.kind === 'repeat') pending.push(next.group);
    else if (next.kind !== 'entry') for (let at = next.groups.length; at--; ) pending.push(next.groups[at]);
  }
  return [...seen];
}

export const entriesOf = (group: Group): Entry[] => partsOf(group).filter((part) => part.kind === 'entry');

export const stepsOf = (group: Group): readonly Group[] =>
  group.kind === 'sequence' ? group.groups : [group];

export const optionsOf = (group: Group): readonly Group[] =>
  group.kind === 'alternatives' ? group.groups : [group];

export const hasNames = (group: Group): boolean =>
  partsOf(group).some((part) => (part.kind === 'entry' || part.kind === 'repeat') && part.name !== undefined);

/** The property of a map's object that holds the members with no name. */
export function restName(entries: readonly Entry[]): string {
  let name = 'rest';
  while (entries.some((entry) => entry.name === name)) name += '_';
  return name;
}

/** Whether a map makes an object with named properties, an object of any text keys, or a `Map`. */
export function formOf(entries: readonly Entry[]): 'struct' | 'record' | 'table' {
  if (!entries.length || entries.some((entry) => entry.name !== undefined)) return 'struct';
  const isText = (leaf: Type): boolean =>
    leaf.kind === 'text' ||
    (leaf.kind === 'literal' && typeof leaf.value === 'string') ||
    (leaf.kind === 'both' && leavesOf(leaf.type).every(isText));
  return entries.every((entry) => !entry.key || leavesOf(entry.key).every(isText)) ? 'record' : 'table';
}

/** Whether an array's value is an object. A repetition that is all of the array makes a list. */
export const makesObject = (group: Group): boolean =>
  hasNames(group) && !(group.kind === 'repeat' && group.max > 1 && group.name === undefined);

/** Whether each element of an array can belong to one entry only: all but the last entry occur once. */
export const isPositional = (group: Group): boolean =>
  stepsOf(group).every(
    (step, index, steps) =>
      step.kind === 'entry' ||
      (index === steps.length - 1 &&
        step.kind === 'repeat' &&
        stepsOf(step.group).every(({ kind }) => kind === 'entry')),
  );

/** The types directly inside a type. */
export function childrenOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case 'rule':
      return [type.body()];
    case 'choice':
      return type.options;
    case 'tag':
    case 'embedded':
      return [type.content];
    case 'boxed':
      return [type.type];
    case 'both':
      return [type.type, type.other];
    case 'array':
    case 'map':
      return entriesOf(type.group).flatMap(({ key, type: value }) => (key ? [key, value] : value));
    default:
      return [];
  }
}

/** The type that a rule, or a chain of rules, stands for. */
export function resolve(type: Type): Type {
  let body = type;
  while (body.kind === 'rule') body = body.body();
  return body;
}
