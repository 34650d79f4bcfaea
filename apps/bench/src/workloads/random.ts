/** A seeded source of test data (a 32-bit xorshift), so that every run measures the same bytes. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed, 0x9e3779b1) | 1;
  }

  fraction(): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  int(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  decimal(min: number, max: number, places: number): number {
    return Number((min + this.fraction() * (max - min)).toFixed(places));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.int(0, items.length - 1)];
  }

  letters(alphabet: ArrayLike<string>, min: number, max = min): string {
    return times(this.int(min, max), () => this.pick(alphabet)).join('');
  }

  hex(length: number): string {
    return this.letters('0123456789abcdef', length);
  }

  word(): string {
    return this.letters('eeettaaooiinnsshhrrdlcumwfgypbvk', 2, 9);
  }

  words(min: number, max: number): string {
    return times(this.int(min, max), () => this.word()).join(' ');
  }
}

export const times = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index));
