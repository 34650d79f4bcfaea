import { annotate } from '@cborkit/diagnostic';
import { headFlag, keyFlag, kindMask, kinds, type Outline } from '../outline.js';
import type { InputReport, Problem } from '../protocol.js';
import { problemOf } from './problem.js';

export function buildOutline(
  bytes: Uint8Array,
  embedded: boolean,
): Pick<InputReport, 'outline' | 'itemCount' | 'fault'> {
  // Each node takes a byte or more, except a fault at the end. Pages that are never touched cost nothing.
  const room = bytes.length + 1;
  const marks = new Uint8Array(bytes.length);
  const flags = new Uint8Array(room);
  const starts = new Uint32Array(room);
  const ends = new Uint32Array(room);
  const depths = new Uint16Array(room);
  const parents = new Int32Array(room);
  const places = new Uint32Array(room);
  const afters = new Uint32Array(room);
  const open: number[] = [];
  let count = 0;
  let itemCount = 0;
  let fault: Problem | undefined;

  /** Ends the open nodes down to a depth, and returns the last of them, or -1. */
  const closeTo = (depth: number, end: number) => {
    let node = -1;
    while (open.length > depth) {
      node = open.pop() as number;
      ends[node] = end;
      afters[node] = count;
    }
    return node;
  };

  let end = 0;
  for (const part of annotate(bytes, { sequence: true, embedded: embedded || 'tagged' })) {
    const { offset, role, depth } = part;
    const sibling = closeTo(depth, offset);
    const parent = open.at(-1) ?? -1;
    const kind = role === 'break' ? flags[parent] & kindMask : kinds.indexOf(part.kind);
    end = offset + part.length;
    marks.fill(role === 'content' ? kind : kind | headFlag, offset, end);
    if (role === 'content' || role === 'break') continue;
    const place = sibling < 0 ? 0 : places[sibling] + 1;
    const isKey = kinds[flags[parent] & kindMask] === 'map' && place % 2 === 0;
    flags[count] = isKey ? kind | keyFlag : kind;
    starts[count] = offset;
    depths[count] = depth;
    parents[count] = parent;
    places[count] = place;
    open.push(count++);
    if (role === 'fault') {
      fault = { ...problemOf(part.error), message: part.description, offset };
      break;
    }
    if (!depth) itemCount++;
  }
  closeTo(0, end);

  const outline: Outline = {
    bytes: bytes.slice(),
    marks,
    flags: flags.slice(0, count),
    starts: starts.slice(0, count),
    ends: ends.slice(0, count),
    depths: depths.slice(0, count),
    parents: parents.slice(0, count),
    places: places.slice(0, count),
    afters: afters.slice(0, count),
  };
  return { outline, itemCount, fault };
}
