import { afterEach, beforeEach, expect, vi } from 'vitest';

/** The text of all code that the running test has generated. */
export const sources = [];
let faults = [];

// The extension falls back to the core when code cannot be made, which would hide a fault in the generator.
beforeEach(() => {
  sources.length = 0;
  faults = [];
  const construct = (target, parts) => {
    if (parts.length > 1) sources.push(parts.join());
    try {
      return new target(...parts);
    } catch (error) {
      faults.push(error);
      throw error;
    }
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
});

afterEach(() => {
  vi.unstubAllGlobals();
  expect(faults).toEqual([]);
});

export const generated = (name) => sources.filter((text) => text.includes(`function ${name}(`)).length;
