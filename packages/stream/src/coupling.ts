import { defineOwn } from '@cborkit/core/kit';

/** The work of a transform stream. Any method may throw, which fails both sides. */
export interface Converter<In, Out> {
  take(chunk: In): void;
  /** Emits a bounded number of results, and tells whether more are ready. */
  give(emit: (result: Out) => void): boolean;
  /** Says that nothing more will be taken. */
  end?(): void;
  /** After `end`, throws for a fault that can be seen in what has not been given yet. */
  checkRest?(): void;
}

/**
 * The two sides of a transform stream. They close, abort, cancel and hold each other back as the Streams
 * standard says. The standard's own class would not do: it drops the results that are queued when a
 * later one fails, and it queues all the results of a chunk at once.
 */
export class Coupling<In, Out> {
  readonly stream: TransformStream<In, Out>;
  readonly #converter: Converter<In, Out>;
  readonly #signal: AbortSignal | undefined;
  #input!: WritableStreamDefaultController;
  #output!: ReadableStreamDefaultController<Out>;
  #failure: { reason: unknown } | undefined;
  /** A read is pending that no result has answered. */
  #isWanted = false;
  #isGiving = false;
  #isEnded = false;
  #hasMore = false;
  /** Lets the write go on that waits for a read. */
  #wake: (() => void) | undefined;

  constructor(converter: Converter<In, Out>, signal: AbortSignal | undefined) {
    this.#converter = converter;
    this.#signal = signal;
    const writable = new WritableStream<In>({
      start: (controller) => {
        this.#input = controller;
        // The sink's `abort` waits for a write in progress, which may in turn be waiting for a read.
        controller.signal?.addEventListener('abort', () => this.#wake?.());
      },
      write: (chunk) => this.#write(chunk),
      close: () => this.#close(),
      abort: (reason) => this.#stop(reason),
    });
    const readable = new ReadableStream<Out>(
      {
        start: (controller) => {
          this.#output = controller;
        },
        pull: () => this.#pull(),
        cancel: (reason) => this.#stop(reason),
      },
      { highWaterMark: 0 },
    );
    this.stream = new TransformStream<In, Out>();
    defineOwn(this.stream, 'readable', readable, false);
    defineOwn(this.stream, 'writable', writable, false);
    if (signal?.aborted) this.#abort();
    else signal?.addEventListener('abort', this.#abort);
  }

  async #write(chunk: In): Promise<void> {
    const { signal } = this.#input;
    while (!this.#isWanted && !this.#failure) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      if (signal?.aborted) throw signal.reason;
    }
    this.#advance(() => this.#converter.take(chunk));
    if (this.#failure) throw this.#failure.reason;
  }

  #close(): void {
    this.#isEnded = true;
    this.#advance(() => this.#converter.end?.());
    if (this.#failure) throw this.#failure.reason;
    // The reader meets the same fault later, after the results that come before it.
    if (this.#hasMore) this.#converter.checkRest?.();
  }

  #pull(): void {
    this.#isWanted = true;
    // Emitting a result calls this again when another read is pending.
    if (this.#isGiving) return;
    this.#advance();
    if (this.#isWanted) this.#wake?.();
  }

  #advance(prepare?: () => void): void {
    this.#isGiving = true;
    try {
      if (!this.#failure) this.#convert(prepare);
    } catch (error) {
      this.#failInput(error);
    }
    this.#isGiving = false;
    // An error empties the queue, so it waits until the results before it have been read.
    if (this.#failure && this.#output.desiredSize === 0) this.#output.error(this.#failure.reason);
  }

  #convert(prepare?: () => void): void {
    prepare?.();
    do this.#hasMore = this.#converter.give(this.#emit);
    while (this.#hasMore && this.#isWanted);
    if (!this.#isEnded || this.#hasMore) return;
    this.#signal?.removeEventListener('abort', this.#abort);
    this.#output.close();
  }

  readonly #emit = (result: Out) => {
    this.#isWanted = false;
    this.#output.enqueue(result);
  };

  #failInput(reason: unknown): void {
    this.#failure ??= { reason };
    this.#signal?.removeEventListener('abort', this.#abort);
    this.#input.error(reason);
    this.#wake?.();
  }

  #stop(reason: unknown): void {
    this.#failInput(reason);
    this.#output.error(reason);
  }

  readonly #abort = () => this.#stop(this.#signal?.reason);
}
