import { type Config, decoderFor, EncodeError, encoderFor, type WriteItem, type Writer } from '@cborkit/core';
import { describe, failValue } from '../mismatch.js';
import type { Binder, Grades, Node, Place } from '../node.js';
import { isOpaque, mayStartWith, mayTake } from './overlap.js';
import { bestMember, several } from './pick.js';
import { isSame } from './same.js';
import { wiresOf } from './wires.js';

/** What the unions inside one value share while a writer writes it. */
interface Writing {
  readonly writer: Writer;
  readonly grades: Grades;
  /** Whether an enclosing union has seen the whole value come back, or is about to look. */
  readonly isChecked: boolean;
}

let current: Writing | undefined;

const writingOf = (writer: Writer) => (current?.writer === writer ? current : undefined);

function within(
  writer: Writer,
  isChecked: boolean,
  grades: Grades | undefined,
  action: (grades: Grades) => void,
) {
  const outer = current;
  current = { writer, grades: grades ?? new Map(), isChecked };
  try {
    action(current.grades);
  } finally {
    current = outer;
  }
}

export function unionWriter(
  node: Node,
  members: readonly Node[],
  indexFor: (value: unknown) => number,
  isOrdered: boolean,
  binder: Binder,
  place: Place,
): WriteItem {
  const writes = members.map((member, index) => {
    const rivals = members.filter(
      (rival, at) =>
        (isOrdered ? at < index : at !== index) && mayTake(rival, member, binder.config, isOrdered),
    );
    return rivals.length ? checkedWriter(node, member, rivals, binder, place) : binder.write(member, place);
  });
  return (value, writer) => {
    const index = indexFor(value);
    if (index >= 0) return writes[index](value, writer);
    if (index !== several) failValue(writer, node, value);
    const outer = writingOf(writer);
    if (typeof value !== 'object') return writes[bestMember(node, members, value, new Map())](value, writer);
    within(writer, !!outer?.isChecked, outer?.grades, (grades) =>
      writes[bestMember(node, members, value, grades)](value, writer),
    );
  };
}

const refused: unique symbol = /* @__PURE__ */ Symbol();

function attempt<Result>(action: () => Result): Result | typeof refused {
  try {
    return action();
  } catch {
    return refused;
  }
}

/** Writes with a member whose items `rivals` may take, and refuses a value that would come back as theirs. */
export function checkedWriter(
  node: Node,
  member: Node,
  rivals: readonly Node[],
  binder: Binder,
  place: Place,
): WriteItem {
  const { config } = binder;
  const write = binder.write(member, place);
  // The hook would put tags in front, which a member's own reader does not expect here.
  const unprefixed: Config = { ...config, write: { ...config.write, prefix: undefined } };
  const rehearsal = encoderFor<[unknown, Grades | undefined]>(unprefixed, ([value, grades], writer) =>
    within(writer, true, grades, () => write(value, writer)),
  );
  const [readAny, readOwn] = [node, member].map(
    (each) => decoderFor(config, binder.read(each, place)).decode,
  );

  /** Says whether the value is settled at every depth. */
  function check(value: unknown, writer: Writer, grades?: Grades): boolean {
    const bytes = attempt(() => rehearsal.encode([value, grades]));
    // The real writer will say what is wrong, and where.
    if (bytes === refused) return true;
    const back = attempt(() => readAny(bytes));
    if (isSame(back, value)) return true;
    if (
      isSame(
        back,
        attempt(() => readOwn(bytes)),
      )
    )
      return false;
    const fate = back === refused ? 'be refused by' : `come back as ${describe(back)}, from`;
    return writer.fail(EncodeError, 'ambiguous-value', `${describe(value)} would ${fate} another member`);
  }

  if (wiresOf(member).every(isOpaque)) {
    // Such a member holds no union, and its first byte mostly shows that no rival wants the item.
    const wires = rivals.flatMap((rival) => wiresOf(rival));
    const isWanted: boolean[] = Array(256).fill(undefined);
    return (value, writer) => {
      const start = writer.offset;
      write(value, writer);
      const initial = writer.output[start];
      isWanted[initial] ??= wires.some((wire) => mayStartWith(wire, initial, config));
      if (isWanted[initial] && !writingOf(writer)?.isChecked) check(value, writer);
    };
  }
  return (value, writer) => {
    const outer = writingOf(writer);
    if (outer?.isChecked) return write(value, writer);
    const grades = outer?.grades ?? new Map();
    within(writer, check(value, writer, grades), grades, () => write(value, writer));
  };
}
