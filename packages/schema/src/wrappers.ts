import { CborError, checkOptions, EncodeError, TypeMismatchError } from '@cborkit/core';
import { fits, gradeOf, lossy, opaque, resembles, unfit } from './grade.js';
import { failValue, messageOf } from './mismatch.js';
import type { Node } from './node.js';
import { charged } from './opaque.js';
import { define, failSchema, isFunction, nodeOf, type Schema } from './schema.js';
import { noteLoss, trialOf } from './trial.js';
import { wiresOf } from './union/wires.js';

/** A node that leaves to another all that `own` does not say. */
export function forwarding(inner: () => Node, own?: Partial<Node>): Node {
  const node: Node = {
    get expected() {
      return inner().expected;
    },
    get expectedValue() {
      return inner().expectedValue;
    },
    members: () => [inner()],
    accepts: (value) => inner().accepts(value),
    fits: (value) => fits(inner(), value),
    grade: (value, grades) => gradeOf(inner(), value, grades),
    resembles: (value) => resembles(inner(), value),
    validate: (value, validator) => validator.same(inner(), value),
    reader(binder, place) {
      // Refuses a schema that is its own member, which would loop without reading.
      wiresOf(node);
      return binder.read(inner(), place);
    },
    writer: (binder, place) => binder.write(inner(), place),
    ...own,
  };
  return node;
}

/**
 * A schema that is looked up when it is first used, so that it can contain itself.
 *
 * @param get Returns the schema.
 * @example
 * const Tree: s.Schema<Tree> = s.struct({ children: s.array(s.lazy(() => Tree)) });
 */
export function lazy<Output, Input = Output>(get: () => Schema<Output, Input>): Schema<Output, Input> {
  if (!isFunction(get)) failSchema('lazy: expected a function');
  let target: Node | undefined;
  return define(
    forwarding(() => (target ??= nodeOf(get(), 'lazy'))),
    arguments[1],
  );
}

export interface Transform<Value, Output, Input> {
  /** The value for what the inner schema decoded. Throw to refuse it. */
  decode(inner: Output): Value;
  /** What the inner schema encodes for a value. Throw to refuse it. */
  encode(value: Value): Input;
  /** Whether `encode` takes a value. A union uses it to choose a member. */
  test?(value: unknown): boolean;
  /** What `test` passes, for messages: `'a URL'`. */
  expected?: string;
}

const failure = (type: typeof CborError, cause: unknown) =>
  // A codec call inside the function speaks of other data, and the core knows how to wrap that.
  cause instanceof CborError ||
  ['call stack', 'stack overflow', 'much recursion'].some((sign) => messageOf(cause).includes(sign))
    ? cause
    : new type(messageOf(cause), { code: 'transform-failed', cause });

/**
 * Converts between what a schema holds and another type.
 *
 * @param schema What is on the wire.
 * @param functions The conversion in each direction.
 * @example
 * const Link = s.transform(s.text(), { decode: (text) => new URL(text), encode: (url) => url.href });
 */
export function transform<Value, Output, Input>(
  schema: Schema<Output, Input>,
  functions: Transform<Value, Output, Input>,
): Schema<Value> {
  const inner = nodeOf(schema, 'transform');
  const { decode, encode, test, expected } = checkOptions('transform', functions, {
    decode: isFunction,
    encode: isFunction,
    test: isFunction,
    expected: (value) => typeof value === 'string',
  });
  if (!decode || !encode) failSchema('transform: give both decode and encode');
  const isOwn = (value: Value, input: Input) => {
    try {
      const back = decode(input as unknown as Output);
      if (Object(value) !== value) return Object.is(back, value);
      return Object.getPrototypeOf(back) === Object.getPrototypeOf(value);
    } catch {
      return false;
    }
  };
  const node: Node = {
    get expected() {
      return inner.expected;
    },
    expectedValue: expected ?? 'a value for a transform',
    members: () => [inner],
    converts: true,
    accepts: (value) => !test || test(value),
    fits(value) {
      if (test) return test(value);
      try {
        // Many conversions make something of null and undefined, which is seldom meant.
        return value != null && fits(inner, encode(value as Value));
      } catch {
        return false;
      }
    },
    grade(value: Value, grades) {
      let input: Input;
      try {
        input = encode(value);
      } catch {
        return unfit;
      }
      const grade = gradeOf(inner, input, grades);
      // A test vouches for the value. Without one, `encode` may have made something of a stranger.
      return test || grade < opaque || isOwn(value, input) ? grade : lossy;
    },
    validate(value: Value, validator) {
      const { length } = validator.issues;
      const input = validator.attempt(() => encode(value));
      const output = validator.issues.length === length && validator.same(inner, input);
      return validator.issues.length === length && validator.attempt(() => decode(output as Output));
    },
    reader(binder, place) {
      const read = binder.read(inner, place);
      return (reader) => {
        const start = reader.offset;
        const output = read(reader) as Output;
        let value: Value;
        try {
          value = decode(output);
        } catch (cause) {
          reader.start = start;
          throw failure(TypeMismatchError, cause);
        }
        // A value that could not be written back is better left to another member.
        if (test && trialOf(reader)?.isExact && !test(value)) noteLoss(reader);
        return charged(reader, value);
      };
    },
    writer(binder, place) {
      const write = binder.write(inner, place);
      return (value, writer) => {
        if (test && !test(value)) failValue(writer, node, value);
        let input: Input;
        try {
          input = encode(value as Value);
        } catch (cause) {
          throw failure(EncodeError, cause);
        }
        write(input, writer);
      };
    },
  };
  return define(node);
}
