import type { Config } from './config.js';
import { CborError, type CborErrorClass, LimitError } from './errors.js';
import { blank } from './own.js';
import { printable } from './printable.js';

/** What the reader and the writer share: position, depth, state, and telling where an error arose. */
export abstract class Cursor {
  /** The position of the next byte. */
  offset = 0;
  /** How many arrays, maps and tags are open. */
  depth = 0;
  /** What extensions keep while one top-level item lasts, by name. It starts empty for each. */
  context: Record<string, unknown> = blank();
  /** What extensions keep from item to item of one sequence or stream. A single call starts with none. */
  sequence: Record<string, unknown> = blank();
  #error: unknown;
  #path: unknown[] = [];

  constructor(readonly config: Config) {}

  /** Throws an error of the given class. Its offset and path are filled in on the way out. */
  fail(type: CborErrorClass, code: string, message: string): never {
    throw new type(message, { code });
  }

  /** Notes that `error` arose under `key`. Use as `catch (error) { throw cursor.under(key, error) }`. */
  under(key: unknown, error: unknown): unknown {
    this.#pathOf(error).push(key);
    return error;
  }

  /** Closes the innermost array, map or tag. */
  leave(): void {
    this.depth--;
  }

  /** Throws the `LimitError` of an option. */
  failLimit(option: keyof Config & `max${string}`): never {
    const code = [...option].map((letter) => (letter < 'a' ? `-${letter}` : letter));
    this.fail(LimitError, code.join('').toLowerCase(), `over ${option} (${this.config[option]})`);
  }

  /** Turns what was thrown inside an item into a `CborError` that says where. */
  protected located(thrown: unknown, hookFailure: CborErrorClass, offset?: number): CborError {
    const path = this.#pathOf(thrown).reverse();
    // This lets go of the error and its keys.
    this.#pathOf(this);
    const locate = (error: CborError) => {
      if (offset !== undefined) {
        error.offset = offset;
        error.message += ` at offset ${offset}`;
      }
      if (path.length) error.message += ` in ${formatPath(path)}`;
      error.path = path;
      return error;
    };
    let message = 'a hook failed';
    let limit: string | undefined;
    try {
      // An error that has a path already comes from another codec call, and speaks of other data.
      if (thrown instanceof CborError && !Object.hasOwn(thrown, 'path')) return locate(thrown);
      message = `${(thrown as Error).message ?? message}`.slice(0, 500);
      if (thrown instanceof LimitError) limit = thrown.code;
      // A full stack is an `InternalError` in Firefox and QuickJS.
      else if (message.includes('call stack') || (thrown as Error).name === 'InternalError')
        limit = 'max-depth';
    } catch {
      // What was thrown is frozen, or throws when it is looked at. It becomes the cause all the same.
    }
    return locate(
      new (limit ? LimitError : hookFailure)(message, { code: limit ?? 'hook-failed', cause: thrown }),
    );
  }

  #pathOf(error: unknown): unknown[] {
    if (error !== this.#error) this.#path = [];
    this.#error = error;
    return this.#path;
  }
}

// Keys come from the input: they are quoted, and the text is cut.
function formatPath(path: unknown[]): string {
  const text = path
    .map(
      (key) =>
        `[${typeof key === 'string' ? JSON.stringify(key.slice(0, 200)) : typeof key === 'number' ? key : '?'}]`,
    )
    .join('');
  return printable(`$${text.slice(0, 200)}${text.length > 200 ? '...' : ''}`);
}
