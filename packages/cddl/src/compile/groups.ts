import { type Group, type GroupRule, optionsOf, stepsOf, type Type } from '../model.js';

// These build groups in their simplest form, which matches the same items.

export function sequenceOf(groups: readonly Group[]): Group {
  const steps = groups.flatMap(stepsOf);
  return steps.length === 1 ? steps[0] : { kind: 'sequence', groups: steps };
}

export function alternativesOf(groups: readonly Group[]): Group {
  const options = groups.flatMap(optionsOf);
  return options.length === 1 ? options[0] : { kind: 'alternatives', groups: options };
}

export function repeatOf(min: number, max: number, group: Group): Group {
  if (min === 1 && max === 1) return group;
  if (!max || !stepsOf(group).length) return sequenceOf([]);
  if (!optionsOf(group).length) return min ? group : sequenceOf([]);
  return { kind: 'repeat', name: undefined, min, max, group };
}

/**
 * Turns `g = (g, x // y)` into `g = (y, * x)`, which a parser that never goes back can match, and
 * `g = (x, ? g)` into `g = (+ x)`, which needs no stack.
 */
export function withoutRecursion(rule: GroupRule, body: Group): Group {
  const last = stepsOf(body).at(-1);
  if (
    body.kind === 'sequence' &&
    last?.kind === 'repeat' &&
    last.group === rule &&
    !last.min &&
    last.max === 1
  ) {
    return repeatOf(1, Infinity, sequenceOf(body.groups.slice(0, -1)));
  }
  const isRecursive = (option: Group) => stepsOf(option).at(0) === rule;
  const tails = optionsOf(body)
    .filter(isRecursive)
    .map((option) => sequenceOf(stepsOf(option).slice(1)));
  if (!tails.length) return body;
  const bases = optionsOf(body).filter((option) => !isRecursive(option));
  return sequenceOf([alternativesOf(bases), repeatOf(0, Infinity, alternativesOf(tails))]);
}

/** The types that a group is a choice of, if each of its alternatives is one entry with no key. */
export function typesOf(group: Group, seen = new Set<Group>()): Type[] | undefined {
  if (seen.has(group)) return [];
  seen.add(group);
  if (group.kind === 'entry') return group.key ? undefined : [group.type];
  if (group.kind === 'group') return typesOf(group.body(), seen);
  if (group.kind !== 'alternatives') return undefined;
  const options = group.groups.map((option) => typesOf(option, seen));
  return options.includes(undefined) ? undefined : (options as Type[][]).flat();
}
