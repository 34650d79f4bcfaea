import type { ReadItem } from '@cborkit/core';
import { Cost, Initial, Major } from '@cborkit/core/kit';
import { emptyOf } from '../empty.js';
import { exact, fits, gradeOf, pinsOf } from '../grade.js';
import { hasUsualSimples, literalNode } from '../literals.js';
import { mismatchMessage } from '../mismatch.js';
import { type Binder, expectedValue, type Node, type Place } from '../node.js';
import { define, failSchema, type Infer, type InferInput, nodeOf, type Schema } from '../schema.js';
import { noteLoss } from '../trial.js';
import { forwarding } from '../wrappers.js';
import { unionReader } from './choose.js';
import { allReadAsCodec } from './overlap.js';
import { bestGrade, bestMember, onlyMember, several } from './pick.js';
import { mayWriteNull } from './wires.js';
import { checkedWriter, unionWriter } from './write.js';

const either = (names: string[]) => [...new Set(names)].filter(Boolean).join(' or ');

/** A struct is named by its first literal field, which tells it from the other members. */
function expectedMember(member: Node): string {
  const pin = member.structure?.is === 'struct' && pinsOf(member.structure.layout).at(0);
  return pin ? `an object with ${pin.name} ${expectedValue(pin.node)}` : expectedValue(member);
}

const idle = /* @__PURE__ */ Symbol();

/**
 * A union may contain itself under a tag, where it meets the same value again.
 * This answers such a repeated question with `again`, as asking it once more would never end.
 */
function loopGuard() {
  let current: unknown = idle;
  return <Answer>(value: unknown, again: Answer, ask: (value: unknown) => Answer): Answer => {
    const outer = current;
    if (Object.is(outer, value)) return again;
    current = value;
    try {
      return ask(value);
    } finally {
      current = outer;
    }
  };
}

type UnionReader = (node: Node, members: readonly Node[], binder: Binder, place: Place) => ReadItem;

export function unionNode(members: readonly Node[], readerOf: UnionReader, isOrdered = false): Node {
  const guarded = loopGuard();
  const search = (value: unknown) => onlyMember(members, value);
  const indexFor = (value: unknown) => guarded(value, -1, search);
  const node: Node = {
    get expected() {
      return either(members.map((member) => member.expected));
    },
    get expectedValue() {
      return guarded(members, '', () => either(members.map(expectedMember)));
    },
    members: () => members,
    accepts: () => true,
    fits: (value) => guarded(value, false, () => members.some((member) => fits(member, value))),
    grade: (value, grades) => bestGrade(node, members, value, grades),
    validate(value, validator) {
      const index = indexFor(value);
      const member = members[index === several ? bestMember(node, members, value, validator.grades) : index];
      return member
        ? validator.same(member, value)
        : validator.report(mismatchMessage(expectedValue(node), value));
    },
    readsAsCodec: (initial, config) => allReadAsCodec(members, initial, config),
    reader: (binder, place) => readerOf(node, members, binder, place),
    writer: (binder, place) => unionWriter(node, members, indexFor, isOrdered, binder, place),
  };
  return node;
}

/**
 * One of several schemas, told apart by an item's kind, tag, value or discriminant.
 *
 * @param members The schemas. Where more than one fits, the one that loses nothing is taken.
 * @example
 * const Result = s.union([s.struct({ ok: s.int() }), s.struct({ error: s.text() })]);
 */
export function union<const Members extends readonly Schema[]>(
  members: Members,
): Schema<Infer<Members[number]>, InferInput<Members[number]>> {
  return define(unionNode(memberNodes(members, 'union'), unionReader), arguments[1]);
}

export function memberNodes(members: readonly Schema[], owner: string): Node[] {
  if (!Array.isArray(members) || !members.length) failSchema(`${owner}: expected an array of schemas`);
  return members.map((member) => nodeOf(member, owner));
}

/** Reads null, or else with `inner`. Only tags and simple values need the union's choice. */
function nullOr(node: Node, inner: Node, binder: Binder, place: Place): ReadItem {
  const readEither = unionReader(node, node.members?.() ?? [], binder, place);
  const readInner = binder.read(inner, place);
  const isUsual = hasUsualSimples(binder.config);
  return (reader) => {
    const initial = reader.peek();
    if (initial >> 5 < Major.Tag) return readInner(reader);
    if (initial !== Initial.Null || !isUsual) return readEither(reader);
    reader.offset++;
    return null;
  };
}

/**
 * Null or a schema. As a field with `omitEmpty`, only null is empty.
 *
 * @param schema The schema of the value when it is not null.
 * @example
 * const Parent = s.nullable(s.bytes(32));
 */
export function nullable<Output, Input>(schema: Schema<Output, Input>): Schema<Output | null, Input | null> {
  const inner = nodeOf(schema, 'nullable');
  const nothing = literalNode([null]);
  const node: Node = Object.assign(unionNode([nothing, inner], unionReader), {
    structure: { is: 'nullable', inner },
    grade: (value, grades) => (value === null ? exact : gradeOf(inner, value, grades)),
    validate: (value, validator) => (value === null ? null : validator.same(inner, value)),
    reader: (binder, place) => nullOr(node, inner, binder, place),
    writer(binder, place) {
      const writeNull = binder.write(nothing);
      const write = mayWriteNull(inner)
        ? checkedWriter(node, inner, [nothing], binder, place)
        : binder.write(inner, place);
      return (value, writer) => (value === null ? writeNull(value, writer) : write(value, writer));
    },
  } satisfies Partial<Node>);
  return define(node, arguments[1]);
}

/** Reads null as the schema's empty value. That value is written as itself, so the null is lost. */
export function nullAsEmpty<Output, Input>(schema: Schema<Output, Input>): Schema<Output, Input> {
  const inner = nodeOf(schema, 'nullAsEmpty');
  const empty = emptyOf(inner);
  if (!empty) failSchema('nullAsEmpty: the schema has no empty value');
  const orNull = nodeOf(nullable(schema), 'nullAsEmpty');
  const node = forwarding(() => inner, {
    empty,
    members: () => [orNull],
    converts: true,
    reader(binder, place) {
      const read = binder.read(orNull, place);
      return (reader) => {
        const value = read(reader);
        if (value != null) return value;
        noteLoss(reader);
        reader.charge(Cost.Map);
        return empty.make();
      };
    },
  });
  return define(node, arguments[1]);
}
