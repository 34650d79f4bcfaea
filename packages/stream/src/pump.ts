import type { Feed } from './feed.js';
import { type End, end, type More, more, type Parser } from './parser.js';
import { readSize } from './source.js';

export type Step<Value> = () => Value | More | End;

/** Runs a parser's steps in order, and feeds it whenever one asks for more. */
export class Pump {
  readonly #feed: Feed<Uint8Array>;
  readonly #parser: Parser;
  readonly #isExact: boolean;
  #waiting = 0;
  #last: Promise<unknown> | undefined;

  constructor(feed: Feed<Uint8Array>, parser: Parser, isExact: boolean) {
    this.#feed = feed;
    this.#parser = parser;
    this.#isExact = isExact;
  }

  get isBusy(): boolean {
    return this.#waiting > 0;
  }

  /** Repeats `step` until it has an answer. The step must throw once the feed has failed. */
  run<Value>(step: () => Value | More): Promise<Value> {
    // Fast, because an answer from the bytes at hand costs one settled promise and no async function.
    if (!this.#waiting) {
      try {
        const result = step();
        if (result !== more) return Promise.resolve(result);
      } catch (error) {
        return Promise.reject(error);
      }
    }
    const answer = this.#wait(step, this.#waiting++ ? this.#last : undefined);
    this.#last = answer;
    return answer;
  }

  async #wait<Value>(step: () => Value | More, earlier: Promise<unknown> | undefined): Promise<Value> {
    const parser = this.#parser;
    try {
      let result: Value | More = earlier ? await earlier.then(step, step) : more;
      while (result === more) {
        const chunk = await this.#feed.next(this.#isExact ? parser.wanted : readSize);
        if (chunk) parser.backlog.append(chunk.value);
        else parser.isLast = true;
        result = step();
      }
      return result;
    } finally {
      if (!--this.#waiting) this.#last = undefined;
    }
  }

  /** The answers of `step` up to `end`. `finish` runs once, however the loop ends. */
  iterate<Value>(step: Step<Value>, finish?: (reason?: unknown) => unknown): AsyncIterableIterator<Value> {
    let isDone = false;
    const stop = (reason?: unknown) => {
      if (isDone) return undefined;
      isDone = true;
      return finish?.(reason);
    };
    const next = (): IteratorResult<Value> | More => {
      try {
        const value = isDone ? end : step();
        if (value !== end) return value === more ? more : { value, done: false };
        stop();
        return { value: undefined, done: true };
      } catch (error) {
        stop(error);
        throw error;
      }
    };
    return {
      next: () => this.run(next),
      async return(reason) {
        await stop(reason);
        return { value: undefined, done: true };
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }
}
