import type { ReadItem } from '@cborkit/core';
import { Major } from '@cborkit/core/kit';
import { fromJson } from '../facets.js';
import type { Binder, Node, Place } from '../node.js';
import { define, type Infer, type InferInput, type Schema } from '../schema.js';
import { type Options, readFirst } from './attempts.js';
import { mayStartWith } from './overlap.js';
import { followingReferences } from './references.js';
import { memberNodes, unionNode } from './union.js';
import { pinnedAt, wiresOf } from './wires.js';

/** Whether a node might read an array whose first element is the given small integer. */
const mayLeadWith = (wire: Node, first: number) =>
  !wire.kinds?.includes('array') || (pinnedAt(wire, 0)?.includes(first) ?? true);

function choiceReader(node: Node, members: readonly Node[], binder: Binder, place: Place): ReadItem {
  const all = members.map((member) => binder.read(member, place));
  const wires = members.map((member) => wiresOf(member));
  // The first two bytes rule out most members, which then need not be tried.
  const shortlists = new Map<number, Options>();
  const optionsOf = (reads: ReadItem[]): Options => ({ node, reads, lastResort: undefined });
  const everyOption = optionsOf(all);
  const shortlist = (initial: number, first: number) =>
    all.filter((_, index) =>
      wires[index].some(
        (wire) => mayStartWith(wire, initial, binder.config) && (first > 23 || mayLeadWith(wire, first)),
      ),
    );
  return followingReferences(members, binder, (reader) => {
    const initial = reader.peek();
    const hasFirst =
      initial >> 5 === Major.Array &&
      (initial & 31) > 0 &&
      (initial & 31) < 24 &&
      reader.offset + 1 < reader.input.length;
    const first = hasFirst ? Math.min(reader.input[reader.offset + 1], 24) : 24;
    const key = initial * 32 + first;
    let options = fromJson(reader.config) ? everyOption : shortlists.get(key);
    if (!options) {
      const reads = shortlist(initial, first);
      // With no member left, trying those of the right kind shows best what is wrong.
      options = optionsOf(reads.length || first > 23 ? reads : shortlist(initial, 24));
      shortlists.set(key, options);
    }
    return options.reads.length === 1 ? options.reads[0](reader) : readFirst(reader, options);
  });
}

/**
 * One of several schemas, tried in order. Unlike those of a `union`, the members may look alike.
 * The first member that loses nothing is taken, or else the first that fits.
 *
 * @param members The schemas to try.
 * @example
 * const List = s.choice([s.array(s.int()), s.array(s.text())]);
 */
export function choice<const Members extends readonly Schema[]>(
  members: Members,
): Schema<Infer<Members[number]>, InferInput<Members[number]>> {
  return define(unionNode(memberNodes(members, 'choice'), choiceReader, true), arguments[1]);
}
