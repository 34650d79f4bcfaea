import { LimitError, type Reader, UnacceptableItemError, type Writer } from '@cborkit/core';
import { Initial, Major, nextMajor } from '@cborkit/core/kit';

// An item may expand as if it were this much longer, so that a small one has room too.
const freeSize = 2 ** 18;
// Costs are in bytes of input that take as long to convert. Text is only copied.
const costOfReference = 4;
const costOfText = 1 / 8;
const chunkedText = Initial.ChunkedBytes + 0x20;

/** Refuses a tag whose content is only an index, since no extension has resolved it. */
export function refuseIndex(reader: Reader, tag: number | bigint): void {
  const remedy =
    tag === 25 ? 'stringRefs' : tag === 29 ? 'sharedValues' : tag >= 57342 && tag <= 57599 && 'records';
  if (!remedy) return;
  const source = tag > 29 ? remedy : 'references';
  const message = `tag ${tag} refers to other data: add ${remedy}() of @cborkit/${source} to the codec`;
  reader.fail(UnacceptableItemError, 'unresolved-reference', message);
}

/** Bounds the work that references add, which can be exponential in the size of the input. */
export class Expansion {
  readonly #ratio: number;
  readonly #out: Writer;
  #start = 0;
  #reached = 0;
  #spent = 0;

  constructor(ratio: number, out: Writer) {
    this.#ratio = ratio;
    this.#out = out;
  }

  /** Begins a new count, for the input from `start` on. */
  restart(start: number): void {
    this.#start = this.#reached = start;
    this.#spent = 0;
  }

  /** Wraps `print`, so that it is counted if a reference at the reader has led back to an earlier item. */
  counting<Result>(reader: Reader, print: () => Result): () => Result {
    const { offset } = reader;
    return () => {
      const target = reader.offset;
      if (target >= offset) return print();
      const isText = nextMajor(reader) === Major.Text && reader.peek() !== chunkedText;
      const start = this.#out.offset;
      const result = print();
      this.spend(reader, offset, this.#out.offset - start, isText ? 0 : reader.offset - target);
      return result;
    };
  }

  /** Counts a reference at `offset`, for which `printed` bytes were printed and `parsed` bytes read again. */
  spend(reader: Reader, offset: number, printed: number, parsed = 0): void {
    this.#reached = Math.max(this.#reached, offset);
    this.#spent += costOfReference + (parsed || printed * costOfText);
    if (this.#spent > this.#ratio * (this.#reached - this.#start + freeSize)) {
      reader.fail(LimitError, 'max-expansion', `references expand over maxExpansion (${this.#ratio})`);
    }
  }
}
