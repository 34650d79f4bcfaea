import { compareBytes, EncodeError, encode, InvalidError } from '@cborkit/core';
import type { Label } from './labels.js';
import { own } from './own.js';

/** A typed property whose value lives in `others`, under its label. */
export interface View {
  readonly name: string;
  readonly label: number;
  /** Completes the sentence "expected ...". */
  readonly expected: string;
  /** The typed form of what `others` holds, or `undefined` if it has none. */
  fromWire(value: unknown): unknown;
  /** The reverse. */
  toWire(value: unknown): unknown;
}

type Holder = { others?: Map<Label, unknown> };

/** The views of one kind of map. A value of the wrong type is an error with the given code. */
export function defineViews(code: string, views: readonly View[]) {
  function convert(view: View, direction: 'fromWire' | 'toWire', value: unknown): unknown {
    const converted = view[direction](value);
    if (converted !== undefined) return converted;
    const type = direction === 'toWire' ? EncodeError : InvalidError;
    throw new type(`${view.name}: expected ${view.expected}`, { code });
  }

  // A view is not enumerable, so that a copy of its holder has each value once. What it gives is frozen,
  // since a change to it would not reach `others`.
  const accessors = views.map((view) => ({
    __proto__: null,
    get(this: Holder) {
      const { others } = this;
      return others?.has(view.label)
        ? Object.freeze(convert(view, 'fromWire', others.get(view.label)))
        : undefined;
    },
    set(this: Holder, value: unknown) {
      if (value === undefined) this.others?.delete(view.label);
      else this.others = (this.others ?? new Map()).set(view.label, convert(view, 'toWire', value));
    },
  }));

  /** Gives a decoded map a property for each view whose label it has. */
  function attach<Of extends Holder>(holder: Of): Of {
    const others = own(holder, 'others');
    if (!others) return holder;
    for (let index = 0; index < views.length; index++) {
      if (others.has(views[index].label)) Object.defineProperty(holder, views[index].name, accessors[index]);
    }
    return holder;
  }

  /** The same map with the typed properties that the caller gave moved into `others`. */
  function fold<Of extends Holder>(holder: Of): Of {
    let folded = holder;
    const given = Object.keys(holder);
    for (const view of views) {
      if (!given.includes(view.name)) continue;
      const { [view.name as keyof Of]: value, ...rest } = folded;
      folded = rest as Of;
      if (value === undefined) continue;
      const others = new Map(own(folded, 'others'));
      const wire = convert(view, 'toWire', value);
      if (!others.has(view.label)) folded.others = others.set(view.label, wire);
      else if (!isAlike(wire, view.fromWire(others.get(view.label)), view)) {
        throw new EncodeError(`${view.name} differs from label ${view.label} in others`, {
          code: 'duplicate-key',
        });
      }
    }
    return folded;
  }

  return { attach, fold };
}

const isAlike = (wire: unknown, typed: unknown, view: View) =>
  typed !== undefined && !compareBytes(encode(wire), encode(view.toWire(typed)));

export type Views = ReturnType<typeof defineViews>;
