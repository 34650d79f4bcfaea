import { ClosedPipe, ioFailure } from '../failure.js';
import type { Piece } from './pieces.js';
import { isStandardOutput, openSink, type Sink } from './sink.js';
import { clearStatus, paint, printable } from './terminal.js';

const batchSize = 65_536;

/** Gathers small pieces into large writes, and keeps control characters from a terminal. */
export class Output {
  readonly #sink: Sink;
  readonly #name: string;
  #text = '';
  #bytes: Uint8Array[] = [];
  #size = 0;

  constructor(sink: Sink, name: string) {
    this.#sink = sink;
    this.#name = name;
  }

  get isTerminal(): boolean {
    return this.#sink.isTerminal;
  }

  /** Adds a piece, and says whether it is time to flush. Bytes must not change until then. */
  add(piece: Piece): boolean {
    if (piece instanceof Uint8Array) {
      this.#encodeText();
      this.#bytes.push(piece);
      this.#size += piece.length;
    } else if (typeof piece === 'string') {
      this.#text += this.isTerminal ? printable(piece) : piece;
    } else {
      this.add(piece.plain);
      this.#text += this.isTerminal ? paint(printable(piece.styled), piece.style) : piece.styled;
    }
    return this.#size + this.#text.length >= batchSize;
  }

  #encodeText(): void {
    if (this.#text) this.#bytes.push(Buffer.from(this.#text));
    this.#size += this.#text.length;
    this.#text = '';
  }

  /** Waits until what was added has been taken, which holds the input back for a slow reader. */
  async flush(): Promise<void> {
    if (this.#bytes.length) this.#encodeText();
    const data = this.#bytes.length > 1 ? Buffer.concat(this.#bytes) : (this.#bytes[0] ?? this.#text);
    this.#text = '';
    this.#bytes = [];
    this.#size = 0;
    if (!data.length) return;
    if (this.isTerminal) clearStatus();
    await writing(this.#name, this.#sink.write(data));
  }

  async write(pieces: Iterable<Piece>): Promise<void> {
    for (const piece of pieces) if (this.add(piece)) await this.flush();
    await this.flush();
  }
}

const writing = <Result>(name: string, step: Promise<Result>) =>
  step.catch((error) => {
    // A pipe between processes may be a socket.
    throw ['EPIPE', 'ECONNRESET'].includes(error.code) ? new ClosedPipe() : ioFailure(`write ${name}`, error);
  });

/** Runs a job that writes to a file or to stdout. A file is replaced only if the job succeeds. */
export async function withOutput(path: string | undefined, job: (output: Output) => Promise<void>) {
  const name = isStandardOutput(path) ? 'the output' : path;
  const sink = await writing(name, openSink(path));
  const output = new Output(sink, name);
  try {
    await job(output);
    await output.flush();
    if (!process.exitCode) await writing(name, sink.commit());
  } catch (error) {
    // What came before a fault is still delivered. A failure to do so must not hide the fault.
    await output.flush().catch(() => {});
    throw error;
  } finally {
    await sink.close();
  }
}
