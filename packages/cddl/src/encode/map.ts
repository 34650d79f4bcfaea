import { describeType } from '../describe.js';
import { keyOf, planOf } from '../map-plan.js';
import { noMatch } from '../match/run.js';
import { assignMembers, Fit } from '../members.js';
import { type Entry, type MapType, narrow, type Type } from '../model.js';
import { lowererOf } from './lowerers.js';
import { isPlainObject, type Lowerer, type Lowering, type Refusal } from './lowering.js';

interface Member {
  /** The name of a property that the schema declares, or else a key. */
  readonly key: unknown;
  readonly value: unknown;
  readonly isNamed: boolean;
  /** What each entry that was tried made of it. */
  readonly trials: Map<Entry, [key: unknown, item: unknown, refusal: Refusal]>;
}

/** The fast paths only say yes. What they do not take goes the plain way, which also explains why not. */
export function mapLowerer(type: MapType): Lowerer {
  const { entries, form, isFlat, occurrences, acceptsNames, hasEarlyWildcard } = planOf(type);
  const plain: Lowerer = (lowering, value) => lowerMembers(lowering, type, value);
  if (!isFlat && !acceptsNames) return plain;
  const slots = entries.map((entry, index) => {
    const { min, max } = occurrences[index];
    return { entry, index, min, max, lower: lowererOf(entry.type) };
  });
  const byName = new Map(slots.map((slot) => [slot.entry.name, slot]));
  const required = slots.reduce((sum, { min }) => sum + min, 0);

  function fromTable(lowering: Lowering, table: Map<unknown, unknown>): unknown {
    const [{ min, max, lower }] = slots;
    const item = new Map<unknown, unknown>();
    for (const [key, value] of table) {
      const wireKey = (lowerKey as Lowerer)(lowering, key);
      const content = wireKey === noMatch ? noMatch : lower(lowering, value);
      if (content === noMatch) return undefined;
      item.set(wireKey, content);
    }
    lowering.steps += table.size;
    return item.size === table.size && item.size >= min && item.size <= max ? item : undefined;
  }

  function fromStruct(lowering: Lowering, object: Record<string, unknown>): unknown {
    const present = [];
    let isInOrder = true;
    for (const name of Object.keys(object)) {
      const slot = byName.get(name);
      if (!slot) return undefined;
      isInOrder &&= !present.length || present[present.length - 1].index < slot.index;
      present.push(slot);
    }
    if (!isInOrder) present.sort((a, b) => a.index - b.index);
    const item = new Map<unknown, unknown>();
    let names = 0;
    let found = 0;
    for (const { entry, index, min, lower } of present) {
      const content = lower(lowering, object[entry.name as string]);
      if (content === noMatch) return undefined;
      item.set(keyOf(entry), content);
      names |= 1 << index;
      if (min) found++;
    }
    lowering.steps += present.length;
    return (acceptsNames ? acceptsNames(names) : found === required) ? item : undefined;
  }

  const lowerKey =
    isFlat && form === 'table' && slots.length === 1 ? lowererOf(entries[0].key as Type) : undefined;
  if (lowerKey)
    return (lowering, value) =>
      (value instanceof Map && fromTable(lowering, value)) || plain(lowering, value);
  if (form !== 'struct' || hasEarlyWildcard) return plain;
  return (lowering, value) => (isPlainObject(value) && fromStruct(lowering, value)) || plain(lowering, value);
}

function lowerMembers(lowering: Lowering, type: MapType, value: unknown): unknown {
  const { entries, form, rest, groupSize, hasEarlyWildcard } = planOf(type);
  const members: Member[] = [];
  if (typeof value === 'object') lowering.isRetrying = true;
  const byName = new Map<unknown, number>();
  const add = (key: unknown, content: unknown, isNamed = false) =>
    members.push({ key, value: content, isNamed, trials: new Map() });
  let others: unknown = value;
  if (form !== 'table') {
    if (!isPlainObject(value)) return lowering.mismatch(type, value, 'an object');
    const hasRest =
      form === 'struct' && Object.hasOwn(value, rest) && entries.some(({ name }) => name === undefined);
    others = hasRest ? value[rest] : undefined;
    for (const name of Object.keys(value)) {
      const content = value[name];
      if (hasRest && name === rest) continue;
      // `undefined` stands for an absent property, unless the schema has it as a value.
      const takesUndefined = (entry: Entry) =>
        (form === 'record' || entry.name === name) && lowererOf(entry.type)(lowering, undefined) !== noMatch;
      if (content !== undefined || entries.some(takesUndefined))
        byName.set(name, add(name, content, form === 'struct') - 1);
    }
  }
  if (others instanceof Map) for (const [key, content] of others) add(key, content);
  else if (form === 'table') return lowering.mismatch(type, value, 'a Map');
  else if (others !== undefined) return lowering.mismatch(type, others, 'a Map') && lowering.under(rest, 0);

  lowering.steps += members.length;
  let accepted = 0;
  const owners = assignMembers(type.group, groupSize, {
    size: members.length,
    find: (entry) => byName.get(entry.name),
    fit(entry, index) {
      const member = members[index];
      if (member.isNamed !== (entry.name !== undefined) || !entry.key) return Fit.Nothing;
      let trial = member.trials.get(entry);
      if (!trial) {
        const key = member.isNamed ? keyOf(entry) : lowererOf(entry.key)(lowering, member.key);
        trial = [
          key,
          key === noMatch ? noMatch : lowererOf(entry.type)(lowering, member.value),
          lowering.refusal,
        ];
        member.trials.set(entry, trial);
        if (trial[1] !== noMatch) accepted++;
      }
      return trial[0] === noMatch ? Fit.Nothing : trial[1] === noMatch ? Fit.Key : Fit.Whole;
    },
  });
  const under = ({ key, isNamed }: Member) => {
    lowering.under(key, accepted);
    return isNamed || form !== 'struct' ? noMatch : lowering.under(rest, 0);
  };

  if (!Array.isArray(owners)) {
    const { entries: faulty, index } = owners;
    const entry = faulty.at(0);
    if (index === undefined) {
      if (!entry?.key) return lowering.mismatch({ kind: 'choice', at: undefined, options: [] }, value);
      const { name, key } = entry;
      if (name === undefined)
        return lowering.refuse(
          'missing-field',
          () => `expected a key that is ${describeType(key)}, found none`,
          accepted + 0.5,
        );
      return lowering.refuse(
        'missing-field',
        () => `expected ${describeType(entry.type)}, found nothing`,
        accepted + 0.5,
        name,
      );
    }
    const refusal = entry
      ? members[index].trials.get(entry)?.[2]
      : [...members[index].trials.values()].at(-1)?.[2];
    if (refusal) lowering.refusal = refusal;
    else lowering.refuse('unknown-field', () => 'the schema has no such key here', -0.5);
    return under(members[index]);
  }

  const item = new Map<unknown, unknown>();
  const order = members.map((_, index) => index);
  if (members.length > 1 && form === 'struct')
    order.sort((a, b) => entries.indexOf(owners[a]) - entries.indexOf(owners[b]));
  let isAtRisk = hasEarlyWildcard;
  for (const index of order) {
    const [key, content] = members[index].trials.get(owners[index]) as [unknown, unknown, Refusal];
    const { size } = item;
    if (item.set(key, content).size === size)
      return lowering.refuse('duplicate-key', () => 'two keys are the same') && under(members[index]);
    const own = typeof key === 'bigint' ? narrow(key) : key;
    // On reading, a key goes to the first entry that takes it, whatever property it came from.
    if (form === 'struct' && !members[index].isNamed)
      isAtRisk ||= entries.some((entry) => entry.name !== undefined && keyOf(entry) === own);
  }
  if (form === 'struct' && isAtRisk && lowering.readBack(type, item, false) === noMatch) {
    return lowering.refuse(
      'ambiguous-value',
      () => 'the map would not be read back as this value',
      accepted + 1,
    );
  }
  return item;
}
