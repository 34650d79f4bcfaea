// What can be told, before any input is seen, about which members may read the same item.
// Every answer errs on the side of yes.
import type { Config } from '@cborkit/core';
import { Major } from '@cborkit/core/kit';
import { conversions } from '../facets.js';
import { isFloat } from '../mismatch.js';
import type { Kind, Node } from '../node.js';
import { isMapTag, isNumberTag, isTransparent } from '../other.js';
import { lengthsOf, pinnedAt, positionsOf, wiresOf } from './wires.js';

const majorKinds: readonly Kind[] = ['integer', 'integer', 'bytes', 'text', 'array', 'map', 'tag', 'simple'];

export const kindOf = (initial: number): Kind => (isFloat(initial) ? 'float' : majorKinds[initial >> 5]);

export const isOpaque = (wire: Node): boolean => !!wire.kinds?.includes('any');

/** Whether a node reads items of a kind, its own or one that the codec converts. */
function mayRead({ kinds = [] }: Node, kind: Kind, config: Config): boolean {
  if (kinds.includes(kind) || kinds.includes('any')) return true;
  if (kind === 'integer') return kinds.includes('float');
  const { bytesAsText, textAsBytes, fixedBytes } = conversions(config);
  if (kind === 'bytes') return kinds.includes('text') && !!bytesAsText;
  const hook = kind === 'text' ? textAsBytes : kind === 'array' && fixedBytes;
  return kinds.includes('bytes') && !!hook;
}

/** Whether a node may read an item that starts with `initial`. */
export function mayStartWith(wire: Node, initial: number, config: Config): boolean {
  const kind = kindOf(initial);
  if (kind === 'tag' && (config.tags.size || config.unknownTags === 'unwrap')) return true;
  if (kind === 'simple' && config.simples.some(Boolean)) return true;
  if (!mayRead(wire, kind, config)) return false;
  const small = initial & 31;
  if (small > 23 || !wire.structure || !wire.kinds?.includes(kind)) return true;
  if (kind === 'integer') return wire.accepts(initial >> 5 === Major.Unsigned ? small : -1 - small);
  if (wire.structure.is === 'tagged') return wire.structure.tag === small;
  const [min, max] = lengthsOf(wire);
  return kind !== 'array' || (small >= min && small <= max);
}

/** The kinds of item that a node may write, once the codec has had its say. */
function kindsWritten({ kinds = [], structure }: Node, config: Config): readonly Kind[] {
  const { write } = config;
  if (structure?.is === 'anyInt') return ['integer', 'tag'];
  if (kinds.includes('bytes') && (write.bytes || conversions(config).fixedBytes))
    return [...kinds, 'tag', 'text', 'array'];
  return kinds.includes('text') && (write.text || write.key) ? [...kinds, 'tag', 'bytes'] : kinds;
}

/** Whether no item can suit both of two nodes of one kind. */
export function areDisjoint(first: Node, second: Node): boolean {
  const [one, other] = [first.structure, second.structure];
  if (one?.is === 'tagged' && other?.is === 'tagged') return one.tag !== other.tag;
  if (one?.is === 'literal') return !one.values.some((value) => (second.admits ?? second.accepts)(value));
  if (other?.is === 'literal') return areDisjoint(second, first);
  if (first.kinds?.includes('array')) {
    const [[min, max], [otherMin, otherMax]] = [lengthsOf(first), lengthsOf(second)];
    if (min > otherMax || otherMin > max) return true;
  }
  return positionsOf(first).some(({ key }) => {
    const values = pinnedAt(first, key);
    return values && pinnedAt(second, key)?.every((value) => !values.includes(value));
  });
}

/** Whether `needy` requires a key that `struct` neither writes nor keeps. */
export function lacksKeyOf({ structure }: Node, needy: Node): boolean {
  if (structure?.is !== 'struct' || structure.layout.rest || structure.layout.isArray) return false;
  const { slots } = structure.layout;
  return positionsOf(needy).some(
    ({ key, isRequired }) => isRequired && !slots.some((own) => own.key === key),
  );
}

const plainScalars = ['boolean', 'number', 'text', 'integer', 'anyInt', 'float', 'bytes', 'literal'];

const isPlainScalar = ({ structure }: Node) => !!structure && plainScalars.includes(structure.is);

const converts = (node: Node): boolean => !!node.converts || !!node.members?.().some(converts);

const pinnedPositions = (wire: Node) => positionsOf(wire).filter(({ key }) => pinnedAt(wire, key));

/** Whether a node may write a tag that others read as a number, a map or its content. */
function isLookedThrough({ structure }: Node, config: Config): boolean {
  if (structure?.is !== 'tagged') return structure?.is === 'anyInt' && isNumberTag(config, 2);
  return [isTransparent, isMapTag, isNumberTag].some((test) => test(config, structure.tag));
}

/** Whether `rival` may read what `member` writes, and make another value of it. */
export function mayTake(rival: Node, member: Node, config: Config, isOrdered: boolean): boolean {
  const keepValues = !converts(rival) && !converts(member);
  const takes = (taker: Node, wire: Node, kind: Kind) => {
    if (isOpaque(wire)) return true;
    if (isOrdered && kind === 'tag' && isLookedThrough(wire, config)) return true;
    // A union turns to these last, so they never get what one of its other members wrote.
    const isLastResort = isOpaque(taker) || (kind === 'integer' && !taker.kinds?.includes(kind));
    if ((isLastResort && !isOrdered) || !mayRead(taker, kind, config)) return false;
    if (!wire.kinds?.includes(kind) || isOpaque(taker)) return true;
    if (!taker.kinds?.includes(kind) && kind !== 'integer') return true;
    if (keepValues && isPlainScalar(wire) && isPlainScalar(taker)) return false;
    if (areDisjoint(wire, taker) || lacksKeyOf(wire, taker)) return false;
    // A literal field leads a union to its own member before one that has none.
    return isOrdered || !pinnedPositions(wire).length || pinnedPositions(taker).length > 0;
  };
  return wiresOf(member).some((wire) =>
    kindsWritten(wire, config).some((kind) => wiresOf(rival).some((taker) => takes(taker, wire, kind))),
  );
}

/** Whether one member reads such items as the codec does, and whichever is chosen gives that same value. */
export function allReadAsCodec(members: readonly Node[], initial: number, config: Config): boolean {
  // A member for numbers makes a plain number of a float, whatever the codec would make.
  if (isFloat(initial) && (config.floats === 'boxed' || config.read.float)) return false;
  const agrees = (member: Node) =>
    member.readsAsCodec?.(initial, config) ||
    (isPlainScalar(member) && member.structure?.is !== 'bytes' && kindOf(initial) !== 'bytes') ||
    !wiresOf(member).some((wire) => mayStartWith(wire, initial, config));
  return members.some((member) => member.readsAsCodec?.(initial, config)) && members.every(agrees);
}
