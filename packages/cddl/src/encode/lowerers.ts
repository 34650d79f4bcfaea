import { asBytes, Float, Simple, Tagged } from '@cborkit/core';
import { bignumToBytes } from '@cborkit/core/kit';
import { describeType } from '../describe.js';
import { noMatch } from '../match/run.js';
import {
  type BothType,
  type BoxedType,
  type ChoiceType,
  type Integer,
  leavesOf,
  narrow,
  resolve,
  type TagType,
  type Type,
} from '../model.js';
import { holds, isInteger } from '../values.js';
import { arrayLowerer } from './array.js';
import { embeddedLowerer } from './embedded.js';
import { isPlainObject, type Lowerer, type Refusal, remembering } from './lowering.js';
import { mapLowerer } from './map.js';

const lowerers = /* @__PURE__ */ new WeakMap<Type, Lowerer>();

export function lowererOf(named: Type): Lowerer {
  const type = resolve(named);
  const lowerer = lowerers.get(type) ?? makeLowerer(type);
  lowerers.set(type, lowerer);
  return lowerer;
}

function makeLowerer(type: Type): Lowerer {
  switch (type.kind) {
    case 'any':
      return (_, value) => value;
    case 'simple':
      return (lowering, value) =>
        value instanceof Simple && value.value >= type.min && value.value <= type.max
          ? value
          : lowering.mismatch(type, value);
    case 'float':
      return (lowering, value) => {
        const number = value instanceof Float ? value.value : value;
        return holds(type, number) ? new Float(number as number) : lowering.mismatch(type, value);
      };
    case 'array':
      return remembering(1, () => arrayLowerer(type));
    case 'map':
      return remembering(1, () => mapLowerer(type));
    case 'embedded':
      return remembering(1, () => embeddedLowerer(type));
    case 'tag':
    case 'boxed':
      return remembering(type.kind === 'tag' ? 1 : 0, () => tagLowerer(type));
    case 'both':
      return remembering(0, () => bothLowerer(type));
    case 'choice':
      return choiceLowerer(type);
  }
  const scalar: Lowerer = (lowering, value) => {
    const plain = typeof value === 'object' ? (asBytes(value) ?? value) : value;
    // A number beyond the safe ones is not exact, and -0 is a float.
    const isFloat = typeof plain === 'number' && (!Number.isSafeInteger(plain) || Object.is(plain, -0));
    if (isFloat || !holds(type, plain)) return lowering.mismatch(type, value);
    return type.kind === 'bignum' ? new Tagged(type.tag, bignumToBytes(BigInt(plain as Integer))) : plain;
  };
  if (type.kind !== 'int' && type.kind !== 'bytes') return scalar;
  // Fast for the commonest values, which need only two comparisons of numbers.
  const [min, max] = [Number(type.min), Number(type.max)];
  return type.kind === 'int'
    ? (lowering, value) =>
        Number.isSafeInteger(value) && value && +value >= min && +value <= max
          ? value
          : scalar(lowering, value)
    : (lowering, value) =>
        value instanceof Uint8Array && value.length >= min && value.length <= max
          ? value
          : scalar(lowering, value);
}

/** Types cannot tell a `Tagged` from a plain object with the same two properties, so either will do. */
const isBox = (value: unknown): value is Tagged =>
  value instanceof Tagged ||
  (isPlainObject(value) &&
    Object.hasOwn(value, 'tag') &&
    isInteger(value.tag) &&
    Object.keys(value).sort().join() === 'tag,value');

function tagLowerer(type: TagType | BoxedType): Lowerer {
  const lower = lowererOf(type.kind === 'tag' ? type.content : type.type);
  const [min, max] = type.kind === 'tag' ? [type.min, type.max] : [type.tag, type.tag];
  if (type.kind === 'tag' && min === max) {
    return (lowering, value) => {
      const item = lower(lowering, value);
      return item === noMatch ? noMatch : new Tagged(min, item);
    };
  }
  return (lowering, value) => {
    if (!isBox(value) || !(value.tag >= min && value.tag <= max)) return lowering.mismatch(type, value);
    const item = lower(lowering, value.value);
    if (item === noMatch) return lowering.under('value', 1);
    return type.kind === 'tag' ? new Tagged(value.tag, item) : item;
  };
}

function bothLowerer(type: BothType): Lowerer {
  const lower = lowererOf(type.type);
  const { other, isNegated } = type;
  return (lowering, value) => {
    const item = lower(lowering, value);
    if (item === noMatch || (lowering.readBack(other, item, false) === noMatch) === isNegated) return item;
    return lowering.mismatch(type, value, isNegated ? undefined : `what is also ${describeType(other)}`);
  };
}

enum Form {
  Number = 1,
  Text = 2,
  Bytes = 4,
  Array = 8,
  Other = 16,
  All = 31,
}

function formOfValue(value: unknown): Form {
  if (typeof value !== 'object')
    return typeof value === 'string' ? Form.Text : typeof value === 'number' ? Form.Number : Form.Other;
  return Array.isArray(value) ? Form.Array : value instanceof Uint8Array ? Form.Bytes : Form.Other;
}

/** The forms of value that a type may take. It may say too many. */
function formsOf(type: Type): Form {
  if (type.kind === 'text') return Form.Text;
  if (type.kind === 'int' || type.kind === 'float' || type.kind === 'bignum') return Form.Number | Form.Other;
  if (type.kind === 'bytes') return Form.Bytes | Form.Other;
  if (type.kind === 'array') return Form.Array | Form.Other;
  return type.kind === 'map' || type.kind === 'embedded' || type.kind === 'boxed' ? Form.Other : Form.All;
}

/** Fast, because it tries only the alternatives that can take a value of this form, or a box with this tag. */
function choiceLowerer(type: ChoiceType): Lowerer {
  const options = leavesOf(type).map((leaf) => ({ leaf, lower: lowererOf(leaf) }));
  const byForm = Array.from({ length: Form.Other + 1 }, (_, form) =>
    form & (form - 1) ? [] : options.filter(({ leaf }) => formsOf(leaf) & form),
  );
  const unboxed = options.filter(({ leaf }) => leaf.kind !== 'boxed' && formsOf(leaf) & Form.Other);
  const byTag = new Map<Integer, typeof options>();
  for (const option of options) {
    if (option.leaf.kind === 'boxed')
      byTag.set(option.leaf.tag, [...(byTag.get(option.leaf.tag) ?? []), option]);
  }
  for (const boxes of byTag.values()) for (const option of unboxed) boxes.push(option);

  return (lowering, value) => {
    const form = formOfValue(value);
    const candidates =
      form !== Form.Other
        ? byForm[form]
        : byTag.size && isBox(value)
          ? (byTag.get(narrow(value.tag)) ?? unboxed)
          : unboxed;
    let best: Refusal | undefined;
    let fallback: unknown = noMatch;
    for (const { leaf, lower } of candidates) {
      const item = lower(lowering, value);
      if (item === noMatch) {
        lowering.steps++;
        if (lowering.refusal.score > (best?.score ?? 0)) best = lowering.refusal;
        continue;
      }
      // A whole number is an integer if it may be one, and a plain object is a box only if it is nothing else.
      const isSecondBest =
        leaf.kind === 'boxed'
          ? !(value instanceof Tagged)
          : (leaf.kind === 'float' || leaf.kind === 'bignum') && isInteger(value);
      if (!isSecondBest) return item;
      if (leaf.kind === 'boxed') lowering.isRetrying = true;
      if (fallback === noMatch) fallback = item;
    }
    if (fallback !== noMatch) return fallback;
    if (!best) return lowering.mismatch(type, value);
    lowering.refusal = best;
    return noMatch;
  };
}
