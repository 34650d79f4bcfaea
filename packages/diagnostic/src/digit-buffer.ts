import { fromUtf8 } from '@cborkit/core/kit';

/** Gathers runs of ASCII digits. Joining millions of short strings would take many times their size. */
export class DigitBuffer {
  length = 0;
  #codes = new Uint8Array(64);

  add(run: string): void {
    if (this.length + run.length > this.#codes.length) {
      const grown = new Uint8Array(this.length * 2 + run.length);
      grown.set(this.#codes.subarray(0, this.length));
      this.#codes = grown;
    }
    for (let index = 0; index < run.length; index++) this.#codes[this.length++] = run.charCodeAt(index);
  }

  toString(): string {
    return fromUtf8(this.#codes.subarray(0, this.length)) as string;
  }
}
