// The value of a tag is its content. Where that could as well be the value of another alternative, the tag
// would be lost on the way back to bytes, so the value is boxed in a `Tagged`.
import {
  entriesOf,
  formOf,
  type Integer,
  leavesOf,
  makesObject,
  optionsOf,
  type Site,
  type Type,
} from '../model.js';
import type { Compiler } from './compiler.js';

/** The kinds of JavaScript value that a type can have if nothing in it is boxed. */
export function bareKinds(root: Type): Set<string> {
  const kinds = new Set<string>();
  const types = new Set([root.kind === 'tag' && root.min === root.max ? root.content : root]);
  for (const type of types) {
    if (type.kind === 'rule') types.add(type.body());
    else if (type.kind === 'choice') for (const option of type.options) types.add(option);
    else if (type.kind === 'both' || type.kind === 'boxed') types.add(type.type);
    else if (type.kind === 'tag' && type.min === type.max) types.add(type.content);
    else if (type.kind === 'array') {
      for (const option of optionsOf(type.group)) kinds.add(makesObject(option) ? 'object' : 'array');
    } else if (type.kind === 'map') kinds.add(formOf(entriesOf(type.group)) === 'table' ? 'map' : 'object');
    else if (type.kind === 'literal') kinds.add(kindOfConstant(type.value));
    else
      kinds.add(
        type.kind === 'embedded'
          ? 'object'
          : ['int', 'float', 'bignum'].includes(type.kind)
            ? 'number'
            : type.kind,
      );
  }
  // A tag that can enclose itself needs a box for each level.
  if (root.kind === 'tag' && root.min === root.max && types.has(root)) kinds.add('itself');
  return kinds;
}

function kindOfConstant(value: unknown): string {
  if (value instanceof Uint8Array) return 'bytes';
  return typeof value === 'string'
    ? 'text'
    : typeof value === 'number' || typeof value === 'bigint'
      ? 'number'
      : `${value}`;
}

/** The tag that a type starts with and leaves out of its value. */
function hiddenTag(type: Type): Integer | undefined {
  if (type.kind !== 'both') return type.kind === 'tag' && type.min === type.max ? type.min : undefined;
  const tags = new Set(leavesOf(type.type).map(hiddenTag));
  return tags.size === 1 ? [...tags][0] : undefined;
}

/** The rivals again, with a box around each tag that its value would not give away. */
export function boxRivals(compiler: Compiler, rivals: readonly Type[]): Type[][] {
  const leaves = leavesOf({ kind: 'choice', at: undefined, options: rivals });
  if (leaves.every((leaf) => hiddenTag(leaf) === undefined)) return rivals.map((rival) => [rival]);
  const claims = new Map<string, Set<unknown>>();
  const kindsOf = new Map(leaves.map((leaf) => [leaf, [...bareKinds(leaf)]]));
  for (const [leaf, kinds] of kindsOf) {
    const tag = leaf.kind === 'boxed' ? leaf.tag : hiddenTag(leaf);
    for (const kind of kinds) claims.set(kind, (claims.get(kind) ?? new Set()).add(tag));
  }
  const needsBox = (leaf: Type): boolean => {
    const tag = hiddenTag(leaf);
    if (tag === undefined) return false;
    const kinds = kindsOf.get(leaf) as string[];
    if (kinds.includes('itself')) return true;
    const contested = kinds.includes('any') ? [...claims.keys()] : [...kinds, 'any'];
    return contested.some((kind) => {
      const tags = claims.get(kind);
      return tags && tags.size > (tags.has(tag) ? 1 : 0);
    });
  };
  const seen = new Set<Type>();
  const box = (type: Type, isBorrowed: boolean): Type[] => {
    const own = leavesOf(type);
    if (!own.some(needsBox)) return [type];
    if (own.length === 1 && (type.kind === 'rule' || type === own[0])) {
      // A tag taken out of its rule may lead back to this choice. A rule of its own keeps the circle named.
      const isAnonymous = isBorrowed && type.kind !== 'rule';
      const inner = isAnonymous
        ? compiler.rule(`${type.at?.rule}-${hiddenTag(type)}`, type.at as Site, () => type)
        : type;
      if (isAnonymous) compiler.unnamed.add(inner);
      return [{ kind: 'boxed', at: type.at, tag: hiddenTag(own[0]) as Integer, type: inner }];
    }
    if (seen.has(type)) return [];
    seen.add(type);
    if (type.kind === 'rule') return box(type.body(), true);
    return type.kind === 'choice' ? type.options.flatMap((option) => box(option, isBorrowed)) : [type];
  };
  return rivals.map((rival) => {
    seen.clear();
    return box(rival, false);
  });
}
