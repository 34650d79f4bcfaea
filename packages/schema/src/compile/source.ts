import { ConfigError } from '@cborkit/core';

/** Beyond this many fields, a function is too long for engines to optimise. */
export const maxFields = 128;

let functionCount = 0;

/** One generated function. Only numbers and `quote`d names enter its text; all else is passed by `use`. */
export class Source {
  readonly #constants = new Map<unknown, string>();

  /** The name by which the code knows a value. */
  use(value: unknown): string {
    if (!this.#constants.has(value)) this.#constants.set(value, `c${this.#constants.size}`);
    return this.#constants.get(value) as string;
  }

  build<Built>(parameters: string, body: string): Built {
    const names = [...this.#constants.values()];
    // Engines share type feedback between functions of equal text, so each gets a name of its own.
    const text = `'use strict'; const [${names}] = constants;
      return function schema${functionCount++}(${parameters}) { ${body} };`;
    try {
      return new Function('constants', text)([...this.#constants.keys()]);
    } catch (cause) {
      if (!(cause instanceof EvalError)) throw cause;
      throw new ConfigError('compile: generated code is forbidden here; use bind', {
        code: 'no-eval',
        cause,
      });
    }
  }
}

export const quote = (name: string): string => JSON.stringify(name);

/** A property in an object literal, where a plain `__proto__` would set the prototype. */
export const property = (name: string, value: string): string =>
  `${name === '__proto__' ? `[${quote(name)}]` : quote(name)}: ${value}`;

interface Piece {
  /** What follows `get` or `set` in the name of a DataView method. */
  readonly type: string;
  readonly offset: number;
  readonly value: number;
}

/** Covers bytes with the fewest little-endian loads or stores. The last may overlap the one before. */
export function piecesOf(bytes: Uint8Array): Piece[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const cover = (size: number, type: 'Float64' | 'Int32' | 'Uint16' | 'Uint8') =>
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => {
      const offset = Math.min(index * size, bytes.length - size);
      return { type, offset, value: view[`get${type}`](offset, true) };
    });
  if (bytes.length < 4) return bytes.length < 2 ? cover(1, 'Uint8') : cover(2, 'Uint16');
  const doubles = bytes.length < 8 ? undefined : cover(8, 'Float64');
  // A double stands for exactly eight bytes, unless it is NaN or a zero.
  return doubles?.every(({ value }) => value) ? doubles : cover(4, 'Int32');
}
