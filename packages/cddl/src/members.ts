import { LimitError } from '@cborkit/core';
import type { Entry, Group } from './model.js';

/** How much of a map's member fits an entry. */
export enum Fit {
  Nothing,
  Key,
  Whole,
}

/** The members of one map, in bytes or in a value. */
export interface Members {
  readonly size: number;
  /** The member that has the key of an entry with a name. */
  find(entry: Entry): number | undefined;
  fit(entry: Entry, index: number): Fit;
}

/** An entry with no member, a member with no entry, or a member whose value some entries refuse. */
export interface Fault {
  readonly entries: Entry[];
  readonly index: number | undefined;
}

const maxFaultEntries = 200;

enum Outcome {
  Match,
  Miss,
  /** A key with a cut came with the wrong value. Only another alternative can mend that. */
  Cut,
}

/** The members taken so far. Taking the same ones again leads to the same state, which has the results. */
interface State {
  readonly parent: State | undefined;
  readonly entry: Entry | undefined;
  readonly index: number;
  readonly taken: number;
  next: State[] | undefined;
  results: Map<Group, [outcome: Outcome, end: State, isLast: boolean]> | undefined;
}

/**
 * Gives each member to an entry of the group, as RFC 8610 section 3.5.3 describes: entries pick members in
 * the order written, and keep them. Returns the entry of each member. Such a search can be made to take
 * exponential time, so it stops with a `LimitError` after a number of steps that no real schema needs.
 */
export function assignMembers(group: Group, groupSize: number, members: Members): Entry[] | Fault {
  const { size } = members;
  const owners = new Array<Entry | undefined>(size).fill(undefined);
  const refusers = new Map<number, Entry>();
  /** For each entry with no name, the first member that it has not yet passed over. */
  const cursors = new Map<Entry, number>();
  let state: State = {
    parent: undefined,
    entry: undefined,
    index: -1,
    taken: 0,
    next: undefined,
    results: undefined,
  };
  let fault: Fault = { entries: [], index: undefined };
  let faultReach = -1;
  let fuel = 10_000 + 16 * (size + 1) * groupSize;

  function spend(): void {
    if (--fuel < 0)
      throw new LimitError('the choices in this map take too long to try', { code: 'too-complex' });
  }

  function miss(entry: Entry | undefined, index?: number): Outcome {
    // Of the alternatives that took as many members, one that found its key says the most.
    const reach = state.taken + (index === undefined ? 0 : entry ? 0.5 : 0.25);
    if (reach === faultReach && entry && index !== undefined && index === fault.index) {
      if (fault.entries.length < maxFaultEntries && !fault.entries.includes(entry)) fault.entries.push(entry);
    } else if (reach >= faultReach) [fault, faultReach] = [{ entries: entry ? [entry] : [], index }, reach];
    return Outcome.Miss;
  }

  function missUnowned(): Outcome {
    const index = owners.indexOf(undefined);
    return miss(refusers.get(index), index);
  }

  function take(entry: Entry, index: number): Outcome {
    const parent = state;
    const known = parent.next?.find((next) => next.entry === entry && next.index === index);
    state = known ?? { parent, entry, index, taken: parent.taken + 1, next: undefined, results: undefined };
    if (!known && !parent.next?.push(state)) parent.next = [state];
    owners[index] = entry;
    return Outcome.Match;
  }

  function undo(to: State): void {
    for (; state !== to; state = state.parent as State) {
      owners[state.index] = undefined;
      for (const [entry, cursor] of cursors) if (cursor > state.index) cursors.set(entry, state.index);
    }
  }

  function pick(entry: Entry): Outcome {
    const isNamed = entry.name !== undefined;
    const first = isNamed ? (members.find(entry) ?? size) : (cursors.get(entry) ?? 0);
    const end = isNamed ? Math.min(first + 1, size) : size;
    for (let index = first; index < end; index++) {
      spend();
      const fit = owners[index] ? Fit.Nothing : members.fit(entry, index);
      if (fit === Fit.Key) {
        refusers.set(index, entry);
        if (isNamed || entry.isCut) return miss(entry, index) + Number(entry.isCut);
      }
      if (!isNamed) cursors.set(entry, index + 1);
      if (fit === Fit.Whole) return take(entry, index);
    }
    return miss(entry);
  }

  /** With `isLast` nothing follows, so an alternative that leaves members over is no match. */
  function match(part: Group, isLast: boolean): Outcome {
    spend();
    const start = state;
    if (part.kind === 'entry') return pick(part);
    if (part.kind === 'sequence') {
      for (let index = 0; index < part.groups.length; index++) {
        const outcome = match(part.groups[index], isLast && index === part.groups.length - 1);
        if (outcome !== Outcome.Match) return outcome;
      }
      return Outcome.Match;
    }
    if (part.kind === 'repeat') {
      for (let count = 0; count < part.max; count++) {
        const before = state;
        const outcome = match(part.group, isLast && part.max === 1);
        if (outcome === Outcome.Match && state !== before) continue;
        undo(before);
        return outcome === Outcome.Miss && count >= part.min ? Outcome.Match : outcome;
      }
      return Outcome.Match;
    }
    if (part.kind === 'group') {
      const known = start.results?.get(part);
      if (known?.[2] === isLast) {
        for (state = known[1]; state !== start; state = state.parent as State)
          owners[state.index] = state.entry;
        state = known[1];
        fuel -= state.taken - start.taken;
        return known[0];
      }
      const outcome = match(part.body(), isLast);
      start.results = (start.results ?? new Map()).set(part, [outcome, state, isLast]);
      return outcome;
    }
    let result = Outcome.Miss;
    for (const option of part.groups) {
      const outcome = match(option, isLast);
      if (outcome === Outcome.Match) {
        if (isLast ? state.taken === size : state !== start) return outcome;
        // An alternative that takes nothing yields to a later one that takes something.
        if (isLast) missUnowned();
        else if (result === Outcome.Miss) result = outcome;
      } else if (outcome === Outcome.Cut) result = outcome;
      undo(start);
    }
    return result;
  }

  if (match(group, true) !== Outcome.Match) return fault;
  if (state.taken === size) return owners as Entry[];
  missUnowned();
  return fault;
}
