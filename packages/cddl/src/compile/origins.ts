import { CddlError } from '../error.js';
import { entriesOf, type Group, type GroupRule } from '../model.js';
import type { Member } from '../syntax/tree.js';

/** Groups are copied to where they are used. This tells which named group a copy was made from. */
export class Origins {
  /** The text behind each entry, and behind each group that was given a key. */
  readonly members = new Map<Group, Member>();
  readonly #byFirstMember = new Map<Member | undefined, [GroupRule, (Member | undefined)[]][]>();

  readonly #pending: GroupRule[] = [];

  /** Notes a named group. It is looked at only when an origin is asked for. */
  add(rule: GroupRule): void {
    this.#pending.push(rule);
  }

  /** Enters a rule that is one row of entries. Rules that only repeat it, or choose it, have no name to add. */
  #enter(rule: GroupRule): void {
    const { kind } = rule.body();
    if (kind !== 'sequence' && kind !== 'entry') return;
    const members = this.#membersOf(rule);
    const first = members.at(0);
    if (first && !this.#byFirstMember.get(first)?.push([rule, members]))
      this.#byFirstMember.set(first, [[rule, members]]);
  }

  ruleOf(copy: Group): GroupRule | undefined {
    for (const rule of this.#pending.splice(0)) {
      try {
        this.#enter(rule);
      } catch (error) {
        // A rule with a fault was never copied.
        if (!(error instanceof CddlError)) throw error;
      }
    }
    if (copy.kind === 'repeat') return undefined;
    const own = this.#membersOf(copy);
    const isSame = (members: readonly unknown[]) =>
      members.length === own.length && own.every((member, index) => member === members[index]);
    return this.#byFirstMember.get(own.at(0))?.find(([, members]) => isSame(members))?.[0];
  }

  #membersOf(group: Group): (Member | undefined)[] {
    return [...new Set(entriesOf(group).map((entry) => this.members.get(entry)))];
  }
}
