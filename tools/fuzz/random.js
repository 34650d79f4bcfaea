const scramble = (word) => {
  const a = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  const b = Math.imul(a ^ (a >>> 15), 0x735a2d97);
  return (b ^ (b >>> 15)) >>> 0;
};

/** The random choices of one case. They depend on nothing that ran before, so a case can be made alone. */
export function randomFor(seed, index) {
  const stream = scramble(scramble(seed) + Math.floor(index / 2 ** 32));
  let state = scramble(index);
  const below = (limit) => {
    state = (state + 0x9e3779b9) | 0;
    return Math.floor((scramble(scramble(state) ^ stream) / 2 ** 32) * limit);
  };
  return { below, pick: (list) => list[below(list.length)] };
}
