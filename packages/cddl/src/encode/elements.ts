import { LimitError } from '@cborkit/core';
import { describeType, describeValue } from '../describe.js';
import { noMatch } from '../match/run.js';
import { type Group, type GroupRule, hasNames, partsOf } from '../model.js';
import { lowererOf } from './lowerers.js';
import { isPlainObject, type Lowering, type Refusal } from './lowering.js';

type Source = readonly unknown[] | Record<string, unknown>;

const known = /* @__PURE__ */ new WeakMap<Group, { readonly hasNames: boolean; readonly size: number }>();

function factsOf(group: Group) {
  const facts = known.get(group) ?? { hasNames: hasNames(group), size: partsOf(group).length };
  known.set(group, facts);
  return facts;
}

/** The elements that an object or a list stands for in any group of an array, unless it is refused. */
export function takeElements(lowering: Lowering, group: Group, source: Source): unknown[] | undefined {
  const items: unknown[] = [];
  lowering.isRetrying = true;
  return new Elements(lowering, source, items, factsOf(group).size).takeAll(group) ? items : undefined;
}

/** Takes the parts of one object or list, and adds the elements that they stand for to `items`. */
class Elements {
  /** The properties taken so far, or for a list just how many elements. */
  readonly #names: string[] = [];
  #taken = 0;
  #best: Refusal | undefined;
  #fuel: number;
  #results: Map<GroupRule, Map<number, unknown[] | undefined>> | undefined;

  constructor(
    readonly lowering: Lowering,
    readonly source: Source,
    readonly items: unknown[],
    groupSize: number,
  ) {
    this.#fuel = 10_000 + 64 * groupSize * (Array.isArray(source) ? source.length + 1 : groupSize);
  }

  takeAll(group: Group): boolean {
    const { source, lowering } = this;
    if (this.#take(group)) {
      if (Array.isArray(source)) {
        if (this.#taken === source.length) return true;
        const extra = source[this.#taken];
        lowering.refuse(
          'type-mismatch',
          () => `expected the end of the array, found ${describeValue(extra)}`,
          this.#taken + 0.5,
          this.#taken,
        );
      } else {
        const object = source as Record<string, unknown>;
        const extra = Object.keys(object).find(
          (name) => object[name] !== undefined && !this.#names.includes(name),
        );
        if (extra === undefined) return true;
        lowering.refuse(
          'unknown-field',
          () => 'the schema has no such property here',
          this.#taken + 0.5,
          extra,
        );
      }
      this.#note();
    }
    lowering.refusal = this.#best as Refusal;
    return false;
  }

  #note(): false {
    const { refusal } = this.lowering;
    if (!this.#best || refusal.score > this.#best.score) this.#best = refusal;
    return false;
  }

  #undo(taken: number, length: number): void {
    this.#taken = taken;
    if (this.#names.length > taken) this.#names.length = taken;
    this.items.length = length;
  }

  #take(group: Group): boolean {
    const { lowering, source, items } = this;
    const [taken, length] = [this.#taken, items.length];
    lowering.steps++;
    if (--this.#fuel < 0)
      throw new LimitError('the choices in this array take too long to try', { code: 'too-complex' });
    switch (group.kind) {
      case 'group':
        return this.#takeRule(group);
      case 'sequence':
        for (const step of group.groups) if (!this.#take(step)) return false;
        return true;
      case 'alternatives': {
        // In an object, the alternative that takes the most properties is the one that was meant.
        let chosen: Group | undefined;
        let most = -1;
        for (const option of group.groups) {
          const isMatch = this.#take(option);
          if (isMatch && Array.isArray(source)) return true;
          if (isMatch && this.#taken > most) [chosen, most] = [option, this.#taken];
          this.#undo(taken, length);
        }
        if (group.groups.length) return !!chosen && this.#take(chosen);
        lowering.mismatch({ kind: 'choice', at: undefined, options: [] }, source);
        return this.#note();
      }
      case 'entry': {
        const key = group.name ?? taken;
        const value = Object.hasOwn(source, key)
          ? (source as Record<string | number, unknown>)[key]
          : undefined;
        const isThere =
          group.name === undefined ? taken < (source as unknown[]).length : Object.hasOwn(source, key);
        const item = isThere ? lowererOf(group.type)(lowering, value) : noMatch;
        if (item !== noMatch) {
          if (group.name !== undefined) this.#names.push(group.name);
          this.#taken++;
          return items.push(item) > 0;
        }
        if (value !== undefined) lowering.under(key, taken);
        else
          lowering.refuse(
            'missing-field',
            () => `expected ${describeType(group.type)}, found nothing`,
            taken + 0.25,
            key,
          );
        return this.#note();
      }
    }
    if (group.name !== undefined) return this.#takeList(group, group.name);
    const makesObjects = group.max > 1 && factsOf(group.group).hasNames;
    for (let count = 0; count < group.max; count++) {
      const [before, written] = [this.#taken, items.length];
      if (!(makesObjects ? this.#takeObject(group.group) : this.#take(group.group))) {
        this.#undo(before, written);
        return count >= group.min;
      }
      if (this.#taken === before) break;
    }
    return true;
  }

  /** A repetition with a name has a property that lists its values. Without the property the list is empty. */
  #takeList(group: Group & { kind: 'repeat' }, name: string): boolean {
    const { lowering, source } = this;
    const given = Object.hasOwn(source, name) ? (source as Record<string, unknown>)[name] : undefined;
    const list = given === undefined ? [] : given;
    if (!Array.isArray(list))
      lowering.refuse('type-mismatch', () => `expected an array, found ${describeValue(list)}`);
    else if (
      new Elements(lowering, list, this.items, factsOf(group).size).takeAll({ ...group, name: undefined })
    ) {
      if (given) this.#taken = this.#names.push(name);
      return true;
    }
    lowering.under(name, this.#taken);
    return this.#note();
  }

  /** A named group may be tried many times at one place, so its result is remembered. */
  #takeRule(rule: GroupRule): boolean {
    const { items } = this;
    const [taken, length] = [this.#taken, items.length];
    this.#results ??= new Map();
    const results = this.#results.get(rule) ?? new Map<number, unknown[] | undefined>();
    this.#results.set(rule, results);
    if (!results.has(taken)) {
      results.set(taken, this.#take(rule.body()) ? items.slice(length) : undefined);
      this.#undo(taken, length);
    }
    const added = results.get(taken);
    for (const item of added ?? []) items.push(item);
    this.#taken += added?.length ?? 0;
    return !!added;
  }

  #takeObject(group: Group): boolean {
    const { lowering } = this;
    const list = this.source as unknown[];
    // A repetition that takes no element has no object, and may still be needed to reach the least count.
    if (this.#taken === list.length && takeElements(lowering, group, {})?.length === 0) return true;
    const object = list.at(this.#taken);
    if (!isPlainObject(object))
      lowering.refuse('type-mismatch', () => `expected an object, found ${describeValue(object)}`);
    else if (new Elements(lowering, object, this.items, factsOf(group).size).takeAll(group))
      return ++this.#taken > 0;
    lowering.under(this.#taken, this.#taken);
    return this.#note();
  }
}
