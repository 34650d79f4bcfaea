// Decides which property holds the value of each entry. A group is copied into the array or map that uses it,
// because its names must be unique there.
import { schemaError } from '../error.js';
import {
  type ArrayType,
  type Entry,
  entriesOf,
  type Group,
  type LiteralType,
  leavesOf,
  type MapType,
  optionsOf,
  partsOf,
  stepsOf,
  type Type,
} from '../model.js';
import { isInteger } from '../values.js';
import type { Compiler } from './compiler.js';
import { alternativesOf, repeatOf, sequenceOf } from './groups.js';

// A key that is a choice of up to this many constants gets a property for each.
const maxKeyChoices = 64;

/** The final group of an array or a map. */
export function nameEntries(compiler: Compiler, container: ArrayType | MapType): Group {
  const draft = (compiler.drafts.get(container) as () => Group)();
  const parts = partsOf(draft);
  const copy = (entry: Entry, changes: Partial<Entry>): Entry => {
    const copied = { ...entry, ...changes };
    const member = compiler.origins.members.get(entry);
    if (member) compiler.origins.members.set(copied, member);
    return copied;
  };
  if (container.kind === 'map') {
    for (const part of parts) {
      const at = compiler.origins.members.get(part)?.at ?? container.at;
      if (part.kind === 'entry' && !part.key) {
        compiler.warn(schemaError('matches-nothing', 'in a map, an entry needs a key', at));
      } else if (part.kind === 'repeat' && compiler.origins.members.has(part)) {
        throw schemaError('invalid-type', 'the value of a key must be a type, and this is a group', at);
      }
    }
  }
  // Copying could take exponential space, or never end. Such a group is left with no names.
  if (copiedSize(draft, new Map()) > parts.length * 10 + 1000) return draft;
  if (container.kind === 'map') return nameMembers(compiler, draft, copy);
  const group = expand(draft, (entry) => copy(entry, {}));
  return alternativesOf(optionsOf(group).map((option) => nameElements(compiler, option, copy)));
}

type Copy = (entry: Entry, changes: Partial<Entry>) => Entry;

function copiedSize(group: Group, sizes: Map<Group, number>): number {
  if (group.kind === 'entry') return 1;
  if (group.kind === 'repeat') return 1 + copiedSize(group.group, sizes);
  if (group.kind !== 'group') return group.groups.reduce((sum, part) => sum + copiedSize(part, sizes), 1);
  if (!sizes.has(group)) sizes.set(group, Infinity).set(group, copiedSize(group.body(), sizes));
  return sizes.get(group) as number;
}

function expand(group: Group, change: (entry: Entry) => Group, repeat = repeatOf): Group {
  const inner = (part: Group) => expand(part, change, repeat);
  if (group.kind === 'entry') return change(group);
  if (group.kind === 'group') return inner(group.body());
  if (group.kind === 'repeat') return repeat(group.min, group.max, inner(group.group));
  return (group.kind === 'sequence' ? sequenceOf : alternativesOf)(group.groups.map(inner));
}

function unique(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}_${count}`;
  taken.add(name);
  return name;
}

/** The name that the schema gives a type, if it is a rule or a member of an enumeration. */
function labelOf(compiler: Compiler, type: Type): string | undefined {
  if (type.kind !== 'rule') return compiler.labels.get(type);
  return compiler.unnamed.has(type) ? labelOf(compiler, type.body()) : type.name.replace(/^\$+(?=.)/, '');
}

const isText = (type: Type) => type.kind === 'literal' && typeof type.value === 'string';

/** Notes the label of each constant in a key: the outermost name that stands for no other label. */
function collectLabels(compiler: Compiler, key: Type, labels: Map<Type, string | undefined>): void {
  if (labels.has(key)) return;
  labels.set(key, undefined);
  const constants = leavesOf(key).filter((leaf) => !isText(leaf));
  const label = constants.length === 1 ? labelOf(compiler, key) : undefined;
  if (label !== undefined) labels.set(constants[0], label);
  else if (key.kind === 'rule') collectLabels(compiler, key.body(), labels);
  else if (key.kind === 'choice') for (const option of key.options) collectLabels(compiler, option, labels);
}

function nameMembers(compiler: Compiler, draft: Group, copy: Copy): Group {
  const wanted = new Map<unknown, string>();
  const keyOf = (entry: Entry) => (entry.key as LiteralType).value;
  const isConstant = (key: Type): key is LiteralType =>
    key.kind === 'literal' && (isText(key) || isInteger(key.value));

  const split = (entry: Entry): Group => {
    if (!entry.key) return alternativesOf([]);
    const keys = leavesOf(entry.key);
    if (keys.length > maxKeyChoices || !keys.every(isConstant)) return copy(entry, {});
    const labels = new Map<Type, string | undefined>();
    collectLabels(compiler, entry.key, labels);
    for (const key of keys)
      if (!wanted.has(key.value)) wanted.set(key.value, labels.get(key) ?? `${key.value}`);
    return alternativesOf(keys.map((key) => copy(entry, { key, name: '' })));
  };

  // `* (a // b)` takes the same members as `* a, * b`, which can be matched in one pass.
  const repeat = (min: number, max: number, group: Group): Group => {
    if (group.kind === 'entry' && group.name !== undefined && min <= 1) return repeatOf(min, 1, group);
    const entries = entriesOf(group);
    const keys = entries.filter(({ name }) => name !== undefined).map(keyOf);
    const isLoose = (step: Group) => step.kind === 'repeat' && !step.min && step.group.kind === 'entry';
    const isFlat = optionsOf(group).every(
      (option) => option.kind === 'entry' || stepsOf(option).every(isLoose),
    );
    if (min || max < Infinity || !isFlat || new Set(keys).size < keys.length)
      return repeatOf(min, max, group);
    return sequenceOf(entries.map((entry) => repeatOf(0, entry.name === undefined ? Infinity : 1, entry)));
  };

  const group = expand(draft, split, repeat);
  const taken = new Set<string>();
  const names = new Map<unknown, string>();
  // Where `lat = "lat" / 1`, the name goes to the integer, since that is what CBOR data has.
  const rank = ([key, name]: [unknown, string]) => (typeof key === 'string' ? 1 : name === `${key}` ? 2 : 0);
  for (const [key, name] of [...wanted].sort((a, b) => rank(a) - rank(b)))
    names.set(key, unique(name, taken));
  return expand(group, (entry) =>
    entry.name === undefined ? entry : copy(entry, { name: names.get(keyOf(entry)) }),
  );
}

/** An array becomes an object as soon as one of its entries has a label. */
function nameElements(compiler: Compiler, group: Group, copy: Copy): Group {
  const { origins } = compiler;
  const givenName = ({ key }: Entry): string | undefined => {
    if (!key) return undefined;
    const [leaf, ...others] = leavesOf(key);
    const isWord = leaf?.kind === 'literal' && !others.length && (isText(leaf) || isInteger(leaf.value));
    return (
      (isWord && isText(leaf) ? undefined : labelOf(compiler, key)) ?? (isWord ? `${leaf.value}` : undefined)
    );
  };
  const labelsIn = (part: Group) => entriesOf(part).flatMap((entry) => givenName(entry) ?? []);
  const plain = (part: Group) => expand(part, (entry) => copy(entry, { key: undefined }));
  const repetition = (part: Group) =>
    part.kind !== 'entry' && labelsIn(part).length ? object(part) : plain(part);

  function object(whole: Group): Group {
    const reserved = new Set(labelsIn(whole));
    let taken = new Set<string>();
    const nameFor = (part: Group, position: number): string => {
      const given = part.kind === 'entry' ? givenName(part) : undefined;
      const hint = part.kind === 'entry' ? labelOf(compiler, part.type) : origins.ruleOf(part)?.name;
      return unique(given ?? (hint === undefined || reserved.has(hint) ? `${position}` : hint), taken);
    };
    const name = (part: Group): Group => {
      if (part.kind === 'entry') return copy(part, { key: undefined, name: nameFor(part, taken.size) });
      if (part.kind === 'sequence') return sequenceOf(part.groups.map(name));
      if (part.kind === 'repeat') {
        if (part.max === 1) return { ...part, group: name(part.group) };
        return { ...part, name: nameFor(part.group, taken.size), group: repetition(part.group) };
      }
      const before = taken;
      const after = new Set(before);
      const options = optionsOf(part).map((option) => {
        taken = new Set(before);
        const named = name(option);
        for (const each of taken) after.add(each);
        return named;
      });
      taken = after;
      return alternativesOf(options);
    };
    return name(whole);
  }

  if (group.kind === 'repeat' && group.max > 1) return { ...group, group: repetition(group.group) };
  return labelsIn(group).length ? object(group) : plain(group);
}
