import { createReadStream, fstatSync, statSync } from 'node:fs';
import { ioFailure, within } from '../failure.js';
import type { Flags } from '../flags.js';
import { clearStatus, showStatus, tell } from '../output/terminal.js';
import type { Operand } from './operands.js';

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** An input whose start can be looked at before it is read. */
export class Source {
  /** How many bytes have come so far. */
  size = 0;
  hasEnded = false;
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  #ahead: Uint8Array[] = [];

  constructor(
    readonly name: string,
    chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>,
    /** The input, if it was given as text and so cannot be binary. */
    readonly text?: string,
  ) {
    this.#chunks = chunks;
  }

  async #next(): Promise<Uint8Array | undefined> {
    const { done, value } = await this.#chunks.next();
    if (done) this.hasEnded = true;
    else this.size += value.length;
    return value;
  }

  /** The start of the input: at least `size` bytes, unless it is shorter. Call it before `read`. */
  async peek(size: number): Promise<Uint8Array> {
    while (this.size < size && !this.hasEnded) {
      const chunk = await this.#next();
      if (chunk) this.#ahead.push(chunk);
    }
    return Buffer.concat(this.#ahead);
  }

  /** The input from its start. For as long as `keeps` says so, it can be peeked at or read again. */
  async *read(keeps = () => false): AsyncGenerator<Uint8Array> {
    yield* [...this.#ahead];
    while (!this.hasEnded) {
      const chunk = await this.#next();
      if (!chunk) return;
      if (keeps()) this.#ahead.push(chunk);
      else this.#ahead = [];
      yield chunk;
    }
  }
}

export const textSource = (name: string, text: string): Source =>
  new Source(name, [Buffer.from(text)].values(), text);

const nameOf = (operand: Operand) =>
  'text' in operand ? 'the argument' : operand.path === '-' ? 'stdin' : operand.path;

const megabytes = (size: number) => (size / 1e6).toFixed(1);

async function* chunksOf(path: string, name: string, { quiet }: Flags): AsyncGenerator<Uint8Array> {
  try {
    const stats = path === '-' ? fstatSync(0) : statSync(path);
    // Node would take a directory on stdin for an empty input.
    if (stats.isDirectory()) throw new Error('it is a directory');
    const isTyped = path === '-' && process.stdin.isTTY;
    if (isTyped && !quiet) tell('reading from the terminal; end with Ctrl-D on a new line');
    const total = stats.isFile() ? stats.size : 0;
    let size = 0;
    const progress = () =>
      total
        ? `${Math.floor((size / total) * 100)}%, ${megabytes(size)} of ${megabytes(total)} MB: ${name}`
        : `${megabytes(size)} MB: ${name}`;
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (!quiet && !isTyped && size > 1e6) showStatus(progress);
      yield chunk;
    }
  } catch (error) {
    throw ioFailure(`read ${name}`, error);
  }
}

/** Runs a job on an input. Errors come out with its name. */
export async function withSource<Result>(
  operand: Operand,
  flags: Flags,
  job: (source: Source) => Promise<Result>,
) {
  const name = nameOf(operand);
  let chunks: AsyncGenerator<Uint8Array> | undefined;
  try {
    if ('text' in operand) return await job(textSource(name, operand.text));
    chunks = chunksOf(operand.path, name, flags);
    return await job(new Source(name, chunks));
  } catch (error) {
    throw within(name, error);
  } finally {
    clearStatus();
    await chunks?.return(undefined);
  }
}

/** Runs a job that counts items on each input in turn. */
export async function eachSource(
  operands: Operand[],
  flags: Flags,
  job: (source: Source) => Promise<number>,
) {
  for (const operand of operands) {
    // An empty sequence is valid, but more often it is what a failed export left.
    if (!(await withSource(operand, flags, job)) && !flags.quiet) tell(`${nameOf(operand)} holds no items`);
  }
}
