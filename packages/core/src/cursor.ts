import type { Config } from './config.js';
import { CborError, type CborErrorClass, LimitError } from './errors.js';

/** What the reader and the writer share: position, depth, and telling where an error arose. */
export abstract class Cursor {
  /** The position of the next byte. */
  offset = 0;
  /** How many arrays, maps and tags are open. */
  depth = 0;
  /** What enclosing items have set, by name. Whoever sets an entry restores it. */
  context: Record<string, unknown> = {};
  #error: unknown;
  #path: unknown[] = [];

  constructor(readonly config: Config) {}

  /** Throws an error of the given class. Its offset and path are filled in on the way out. */
  fail(type: CborErrorClass, code: string, message: string): never {
    throw new type(message, { code });
  }

  /** Notes that `error` arose under `key`. Use as `catch (error) { throw cursor.under(key, error) }`. */
  under(key: unknown, error: unknown): unknown {
    this.#pathOf(error).unshift(key);
    return error;
  }

  /** Closes the innermost array, map or tag. */
  leave(): void {
    this.depth--;
  }

  /** Throws the `LimitError` of an option. */
  failLimit(option: keyof Config & `max${string}`): never {
    this.fail(
      LimitError,
      option.replace(/[A-Z]/g, '-$&').toLowerCase(),
      `over ${option} (${this.config[option]})`,
    );
  }

  /** Turns what was thrown inside an item into a `CborError` that says where. */
  protected located(thrown: unknown, hookFailure: CborErrorClass, offset?: number): CborError {
    const path = this.#pathOf(thrown);
    this.#error = undefined;
    this.#path = [];
    this.context = {};
    let error = thrown as CborError;
    // An error that has a path already comes from another codec call, and speaks of other data.
    if (!(thrown instanceof CborError) || error.path) {
      const message = error?.message ?? 'a hook failed';
      const isLimit = error instanceof LimitError;
      const isOverflow = /call stack|much recursion/.test(message);
      error = new (isLimit || isOverflow ? LimitError : hookFailure)(`${message}`.slice(0, 500), {
        code: isLimit ? error.code : isOverflow ? 'max-depth' : 'hook-failed',
        cause: thrown,
      });
    }
    error.path = path;
    if (offset !== undefined) {
      error.offset = offset;
      error.message += ` at offset ${offset}`;
    }
    if (path.length) error.message += ` in ${formatPath(path)}`;
    return error;
  }

  #pathOf(error: unknown): unknown[] {
    if (error !== this.#error) this.#path = [];
    this.#error = error;
    return this.#path;
  }
}

// Keys come from the input: they are quoted, and the text is cut.
const formatPath = (path: unknown[]) =>
  `$${path
    .map(
      (key) =>
        `[${typeof key === 'string' ? JSON.stringify(key.slice(0, 200)) : typeof key === 'number' ? key : '?'}]`,
    )
    .join('')
    .replace(/(?<=^.{200}).+/s, '...')}`;
