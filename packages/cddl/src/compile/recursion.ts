import { schemaError } from '../error.js';
import { type Group, type GroupRule, leavesOf, type Rule, type Site, type Type } from '../model.js';
import type { Compiler } from './compiler.js';
import { anyOf } from './scalars.js';

/** Returns the checks that keep matching from coming back to a rule before it has read anything. */
export function recursionChecks(compiler: Compiler) {
  const openTypes = new Set<Type>();
  const soundTypes = new Set<Type>();
  const flattened = new Set<Type>();
  const emptyGroups = new Map<Group, boolean | 'open'>();

  const fail = (at: Site): never => {
    throw schemaError('left-recursion', `${at.rule} is left-recursive in a way that has no meaning`, at);
  };

  /** A rule that is among its own choices gains nothing by it, so it becomes a choice of all the others. */
  function visit(type: Type): Rule | undefined {
    if (type.kind === 'both') return visit(type.type) ?? visit(type.other);
    if (type.kind === 'choice') {
      for (const option of type.options) {
        const circle = visit(option);
        if (circle) return circle;
      }
    }
    if (type.kind !== 'rule' || soundTypes.has(type)) return undefined;
    if (openTypes.has(type)) return type;
    openTypes.add(type);
    try {
      let circle = visit(type.body());
      if (circle === type && !flattened.has(type)) {
        flattened.add(type);
        compiler.bodies.set(type, anyOf(leavesOf(type), type.at as Site));
        circle = visit(type.body());
      }
      if (circle === type) fail(type.at as Site);
      if (!circle) soundTypes.add(type);
      return circle;
    } finally {
      openTypes.delete(type);
    }
  }

  function canBeEmpty(group: Group): boolean {
    if (group.kind === 'entry') return false;
    if (group.kind === 'repeat') return canBeEmpty(group.group) || !group.min;
    if (group.kind === 'sequence') return group.groups.every(canBeEmpty);
    if (group.kind === 'alternatives') return group.groups.map(canBeEmpty).includes(true);
    if (emptyGroups.get(group) === 'open') fail(compiler.groupSites.get(group) as Site);
    if (!emptyGroups.has(group)) {
      emptyGroups.set(group, 'open');
      try {
        emptyGroups.set(group, canBeEmpty(group.body()));
      } catch (error) {
        emptyGroups.delete(group);
        throw error;
      }
    }
    return emptyGroups.get(group) as boolean;
  }

  return (rule: Rule | GroupRule): unknown => (rule.kind === 'rule' ? visit(rule) : canBeEmpty(rule));
}
