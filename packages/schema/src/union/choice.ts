import type { Config, ReadItem } from '@cborkit/core';
import { fromJson } from '../from-json.js';
import type { Binder, Node, Place } from '../node.js';
import { define, type Infer, type InferInput, type Schema } from '../schema.js';
import { readFirst } from './attempts.js';
import { kindOf } from './choose.js';
import { lengthsOf, pinnedAt } from './discriminant.js';
import { memberNodes, unionNode } from './union.js';
import { wiresOf } from './wires.js';

/** Whether a node might read an item that starts with `initial`. It errs on the side of yes. */
function mayStartWith(wire: Node, initial: number, config: Config): boolean {
  const { kinds = [], structure } = wire;
  const kind = kindOf(initial);
  const small = (initial & 31) < 24 ? initial & 31 : undefined;
  if (kinds.includes('any') || kind === 'tag') return true;
  if (kind === 'simple' && config.simples.some(Boolean)) return true;
  if (!kinds.includes(kind)) {
    if (kind === 'integer') return kinds.includes('float');
    if (kind === 'bytes') return kinds.includes('text') && !!config.read.bytesAsText;
    const hook = kind === 'text' ? config.read.textAsBytes : kind === 'array' && config.write.fixedBytes;
    return kinds.includes('bytes') && !!hook;
  }
  if (small === undefined || !structure) return true;
  if (kind === 'integer') return wire.accepts(initial < 0x20 ? small : -1 - small);
  const [min, max] = lengthsOf(wire);
  return kind !== 'array' || (small >= min && small <= max);
}

/** Whether a node might read an array whose first element is the given small integer. */
const mayLeadWith = (wire: Node, first: number) =>
  !wire.kinds?.includes('array') || (pinnedAt(wire, 0)?.includes(first) ?? true);

function choiceReader(node: Node, members: readonly Node[], binder: Binder, place: Place): ReadItem {
  const all = members.map((member) => binder.read(member, place));
  const wires = members.map((member) => wiresOf(member));
  // The first two bytes rule out most members, which then need not be tried.
  const shortlists = new Map<number, ReadItem[]>();
  const shortlist = (initial: number, first: number) =>
    all.filter((_, index) =>
      wires[index].some(
        (wire) => mayStartWith(wire, initial, binder.config) && (first > 23 || mayLeadWith(wire, first)),
      ),
    );
  return (reader) => {
    const initial = reader.peek();
    const first = initial > 0x80 && initial < 0x98 ? Math.min(reader.input[reader.offset + 1] ?? 24, 24) : 24;
    const key = initial * 32 + first;
    let reads = fromJson(reader) ? all : shortlists.get(key);
    if (!reads) {
      reads = shortlist(initial, first);
      shortlists.set(key, reads);
    }
    return reads.length === 1 ? reads[0](reader) : readFirst(reader, node, reads.length ? reads : all);
  };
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
  return define(unionNode(memberNodes(members, 'choice'), choiceReader));
}
