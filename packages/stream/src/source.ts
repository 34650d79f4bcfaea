import { asBytes, ConfigError } from '@cborkit/core';
import { chunkBytes } from './backlog.js';

/** What can be asked for some bytes from its current position, as Node's `FileHandle` can. */
export interface FileLike {
  read(buffer: Uint8Array, offset: number, length: number, position: null): Promise<{ bytesRead: number }>;
}

export type Chunk = Uint8Array | ArrayBuffer;

/** Chunks of bytes, from anywhere. A Node stream is an async iterable. */
export type ByteSource =
  | Iterable<Chunk>
  | AsyncIterable<Chunk>
  | ReadableStream<Chunk>
  | ReadableStreamBYOBReader
  | FileLike
  | Chunk;

/** One interface over every kind of source. */
export interface Source<Value = Uint8Array> {
  /** The next value. Only a source that can be asked for a size heeds it. */
  next(size: number): Promise<IteratorResult<Value>>;
  cancel(reason?: unknown): Promise<unknown>;
}

interface NodeStream {
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  destroy(): void;
  on?(event: 'error', listener: (error: unknown) => void): void;
  off?(event: 'error', listener: (error: unknown) => void): void;
}

export const readSize = 65_536;

export function failSource(message: string): never {
  throw new ConfigError(message, { code: 'invalid-source' });
}

/** Opens any iterable or Web stream; `undefined` for anything else. */
export function openValues(source: unknown): Source<unknown> | undefined {
  const given: Partial<ReadableStream & AsyncIterable<unknown> & Iterable<unknown> & NodeStream> =
    Object(source);
  if (given.getReader) {
    if (given.locked) failSource('the stream is locked');
    const reader = given.getReader();
    return owning(reader, { next: () => reader.read(), cancel: (reason) => reader.cancel(reason) });
  }
  if (given.iterator && given.destroy) return fromNodeStream(source as NodeStream);
  const iterator: AsyncIterator<unknown> | Iterator<unknown> | undefined =
    given[Symbol.asyncIterator]?.() ?? given[Symbol.iterator]?.();
  return (
    iterator && { next: async () => iterator.next(), cancel: async (reason) => iterator.return?.(reason) }
  );
}

function fromNodeStream(stream: NodeStream): Source<unknown> {
  // By default Node's iterator destroys a socket when reading ends, though a reply may be due.
  const iterator = stream.iterator({ destroyOnReturn: false });
  // The iterator listens only from the first read on, and an error with no listener ends the process.
  let early: { error: unknown } | undefined;
  const keep = (error: unknown) => {
    early ??= { error };
  };
  stream.on?.('error', keep);
  return {
    async next() {
      if (early) throw early.error;
      stream.off?.('error', keep);
      return iterator.next();
    },
    // An iterator's `return` waits for a pending read; `destroy` does not.
    cancel: async () => stream.destroy(),
  };
}

export function openBytes(source: ByteSource, exact = false): Source {
  const opened = exact
    ? openSized(source)
    : (openValues(asBytes(source) ? [source] : source) ?? openSized(source));
  if (!opened) {
    failSource(
      exact
        ? 'exact needs a file handle, a byte stream or a BYOB reader'
        : 'expected chunks of bytes: an iterable, a stream or a file handle',
    );
  }
  return {
    next: async (size) => {
      const result = await opened.next(Math.min(size, readSize));
      return result.done ? result : { done: false, value: chunkBytes(result.value) };
    },
    cancel: opened.cancel,
  };
}

function openSized(source: ByteSource): Source<unknown> | undefined {
  const given: Partial<ReadableStream & FileLike> = Object(source);
  if (given.getReader) {
    if (given.locked) failSource('the stream is locked');
    try {
      const reader = given.getReader({ mode: 'byob' });
      return owning(reader, fromByob(reader));
    } catch {
      return undefined;
    }
  }
  if ('releaseLock' in given) {
    return given.constructor.name === 'ReadableStreamBYOBReader'
      ? fromByob(source as ReadableStreamBYOBReader)
      : undefined;
  }
  return given.read && !(Symbol.asyncIterator in given) ? fromFile(source as FileLike) : undefined;
}

const fromByob = (reader: ReadableStreamBYOBReader): Source<unknown> => ({
  next: (size) => reader.read(new Uint8Array(size)),
  cancel: (reason) => reader.cancel(reason),
});

// The file stays open: closing it is for whoever opened it.
function fromFile(file: FileLike): Source {
  const buffer = new Uint8Array(readSize);
  return {
    async next(size) {
      const { bytesRead } = await file.read(buffer, 0, size, null);
      return bytesRead === 0
        ? { done: true, value: undefined }
        : { done: false, value: buffer.subarray(0, bytesRead) };
    },
    cancel: async () => {},
  };
}

/** Unlocks a Web stream once it has ended or is cancelled. */
const owning = (reader: { releaseLock(): void }, source: Source<unknown>): Source<unknown> => ({
  async next(size) {
    const result = await source.next(size);
    if (result.done) reader.releaseLock();
    return result;
  },
  cancel: (reason) => source.cancel(reason).finally(() => reader.releaseLock()),
});
