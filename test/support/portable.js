const fastPrimitives = [
  ...['latin1Slice', 'ucs2Slice', 'utf8Slice', 'utf8Write'].map((name) => [Buffer.prototype, name]),
  [String.prototype, 'isWellFormed'],
];

/** Loads a fresh copy of the packages that finds none of the runtime's faster primitives. */
export async function withoutFastPrimitives(vi, load) {
  const saved = fastPrimitives.map(([owner, name]) => owner[name]);
  vi.resetModules();
  for (const [owner, name] of fastPrimitives) owner[name] = undefined;
  try {
    return await load();
  } finally {
    fastPrimitives.forEach(([owner, name], index) => {
      owner[name] = saved[index];
    });
    vi.resetModules();
  }
}
