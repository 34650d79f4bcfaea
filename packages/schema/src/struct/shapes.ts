import { defineOwn } from '@cborkit/core/kit';
import type { Slot } from '../node.js';

// V8 turns an object into a slow dictionary when more properties than this are added by computed name.
const maxAssigned = 16;
const maxVariants = 8;

const samples = /* @__PURE__ */ new WeakMap<object, object[]>();

/**
 * Makes the hidden classes of a wide struct, and keeps them for as long as `owner` lives.
 * Objects that follow existing classes stay fast, both to fill and for the caller to use.
 */
export function keepShapes(owner: object, slots: readonly Slot[]): void {
  if (slots.length <= maxAssigned) return;
  const optional = slots.filter((slot) => !slot.isRequired).slice(0, maxVariants);
  const variants = [
    slots,
    slots.filter((slot) => slot.isRequired),
    ...optional.map((absent) => slots.filter((slot) => slot !== absent)),
  ];
  const sampleOf = (present: readonly Slot[]) => {
    const sample = {};
    for (const { name } of present) defineOwn(sample, name, null);
    return sample;
  };
  samples.set(owner, variants.map(sampleOf));
}
