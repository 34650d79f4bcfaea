import type { Source } from './source.js';

/** A source that can be stopped at any moment, by its reader or by a signal, even while a read is pending. */
export class Feed<Value> {
  /** Why it stopped before its end: the source's error, or the reason given to `stop`. */
  failure: { reason: unknown } | undefined;
  readonly #source: Source<Value>;
  readonly #signal: AbortSignal | undefined;
  #isOpen = true;
  #interrupt: ((result: undefined) => void) | undefined;
  /** The stream that `toStream` made, which a failure must reach even when no read is pending. */
  #stream: ReadableStreamDefaultController<Bytes> | undefined;

  constructor(source: Source<Value>, signal?: AbortSignal) {
    this.#source = source;
    this.#signal = signal;
    if (signal?.aborted) this.#abort();
    else signal?.addEventListener('abort', this.#abort);
  }

  /** The next value, or `undefined` at the end or on a `failure`. It never rejects. */
  async next(size = 1): Promise<{ value: Value } | undefined> {
    if (!this.#isOpen) return undefined;
    try {
      const result = await new Promise<IteratorResult<Value> | undefined>((resolve, reject) => {
        this.#interrupt = resolve;
        this.#source.next(size).then(resolve, reject);
      });
      if (result && !result.done) return result;
      this.#shut();
    } catch (error) {
      void this.stop(error);
    } finally {
      this.#interrupt = undefined;
    }
    return undefined;
  }

  /** Cancels the source. An error in doing so is dropped: it would hide the reason. */
  async stop(reason: unknown): Promise<void> {
    this.failure ??= { reason };
    this.#stream?.error(this.failure.reason);
    if (!this.#isOpen) return;
    this.#shut();
    const cancelled = this.#source.cancel(reason).catch(() => {});
    // A generator that is stuck in a read may never finish, so it is not waited for.
    if (this.#interrupt) this.#interrupt(undefined);
    else await cancelled;
  }

  /** The values, each turned into bytes, as a stream that reads only on demand. `first` comes before them. */
  toStream(convert: (value: Value) => Bytes, size?: number, first?: Bytes): ReadableStream<Bytes> {
    return new ReadableStream<Bytes>(
      {
        start: (controller) => {
          this.#stream = controller;
          if (first?.length) controller.enqueue(first);
          else if (this.failure) controller.error(this.failure.reason);
        },
        pull: async (controller) => {
          const next = await this.next(size);
          if (this.failure) throw this.failure.reason;
          if (!next) return controller.close();
          try {
            controller.enqueue(convert(next.value));
          } catch (error) {
            await this.stop(error);
            throw error;
          }
        },
        cancel: (reason) => this.stop(reason),
      },
      { highWaterMark: 0 },
    );
  }

  readonly #abort = () => void this.stop(this.#signal?.reason);

  #shut(): void {
    this.#isOpen = false;
    this.#signal?.removeEventListener('abort', this.#abort);
  }
}

type Bytes = Uint8Array<ArrayBuffer>;
