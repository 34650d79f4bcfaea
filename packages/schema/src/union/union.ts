import type { ReadItem } from '@cborkit/core';
import { hasUsualSimples, literalNode } from '../literals.js';
import { failValue, mismatchMessage } from '../mismatch.js';
import { type Binder, expectedValue, fits, type Node, type Place } from '../node.js';
import { define, failSchema, type Infer, type InferInput, nodeOf, type Schema } from '../schema.js';
import { unionReader } from './choose.js';

/** The index of the first member that fits a value, or of a later one if only that loses nothing; else -1. */
function memberFor(members: readonly Node[], value: unknown): number {
  let first = -1;
  for (let index = 0; index < members.length; index++) {
    if (!fits(members[index], value)) continue;
    if (first >= 0) {
      const exact = members.findIndex((member) => fits(member, value, true));
      return exact < 0 ? first : exact;
    }
    first = index;
  }
  return first < 0 ? nearestFor(members, value) : first;
}

/** A member that does not fit a value but alone is meant for it, and so can say what is wrong. */
function nearestFor(members: readonly Node[], value: unknown): number {
  const near = members.filter((member) => member.resembles?.(value));
  return near.length === 1 ? members.indexOf(near[0]) : -1;
}

const either = (names: string[]) => [...new Set(names)].filter(Boolean).join(' or ');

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

function unionNode(members: readonly Node[]): Node {
  const guarded = loopGuard();
  const search = (value: unknown) => memberFor(members, value);
  const indexFor = (value: unknown) => guarded(value, -1, search);
  const node: Node = {
    get expected() {
      return either(members.map((member) => member.expected));
    },
    get expectedValue() {
      return guarded(members, '', () => either(members.map(expectedValue)));
    },
    members: () => members,
    accepts: () => true,
    fits: (value, exactly) =>
      guarded(value, false, () => members.some((member) => fits(member, value, exactly))),
    validate(value, validator) {
      const member = members[indexFor(value)];
      return member
        ? validator.same(member, value)
        : validator.report(mismatchMessage(expectedValue(node), value));
    },
    reader: (binder, place) => unionReader(node, members, binder, place),
    writer(binder, place) {
      const writes = members.map((member) => binder.write(member, place));
      return (value, writer) => {
        const index = indexFor(value);
        return index < 0 ? failValue(writer, node, value) : writes[index](value, writer);
      };
    },
  };
  return node;
}

/** One of several schemas, chosen by an item's kind, tag, value or discriminant, and never by trial. */
export function union<const Members extends readonly Schema[]>(
  members: Members,
): Schema<Infer<Members[number]>, InferInput<Members[number]>> {
  if (!Array.isArray(members) || !members.length) failSchema('union: expected an array of schemas');
  return define(unionNode(members.map((member) => nodeOf(member, 'union'))));
}

/** Reads null, or else with `inner`. Only tags and simple values need the union's choice. */
function nullOr(node: Node, inner: Node, binder: Binder, place: Place): ReadItem {
  const readEither = unionReader(node, node.members?.() ?? [], binder, place);
  const readInner = binder.read(inner, place);
  const isUsual = hasUsualSimples(binder.config);
  return (reader) => {
    const initial = reader.peek();
    if (initial < 0xc0) return readInner(reader);
    if (initial !== 0xf6 || !isUsual) return readEither(reader);
    reader.offset++;
    return null;
  };
}

/** Null or a schema. As a field with `omitEmpty`, only null is empty. */
export function nullable<Output, Input>(schema: Schema<Output, Input>): Schema<Output | null, Input | null> {
  const inner = nodeOf(schema, 'nullable');
  const nothing = literalNode([null]);
  const node: Node = Object.assign(unionNode([nothing, inner]), {
    structure: { is: 'nullable', inner },
    empty: { make: () => null, test: (value) => value === null },
    validate: (value, validator) => (value === null ? null : validator.same(inner, value)),
    reader: (binder, place) => nullOr(node, inner, binder, place),
    writer(binder, place) {
      const writeNull = binder.write(nothing);
      const write = binder.write(inner, place);
      return (value, writer) => (value === null ? writeNull(value, writer) : write(value, writer));
    },
  } satisfies Partial<Node>);
  return define(node);
}

/** Reads null as the schema's empty value. That value is written as itself, so the null is lost. */
export function nullAsEmpty<Output, Input>(schema: Schema<Output, Input>): Schema<Output, Input> {
  const inner = nodeOf(schema, 'nullAsEmpty');
  const { empty } = inner;
  if (!empty) failSchema('nullAsEmpty: the schema has no empty value');
  const orNull = nodeOf(nullable(schema), 'nullAsEmpty');
  return define({
    ...inner,
    kinds: undefined,
    structure: undefined,
    members: () => [orNull],
    reader(binder, place) {
      const read = binder.read(orNull, place);
      return (reader) => read(reader) ?? empty.make();
    },
    writer: (binder, place) => binder.write(inner, place),
  });
}
