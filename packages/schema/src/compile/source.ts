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

  build<Built>(parameters: string, body: string, name = 'schema'): Built {
    const names = [...this.#constants.values()];
    // Engines share type feedback between functions of equal text, so each gets a number.
    const text = `'use strict'; const [${names}] = constants;
      return function ${name}(${parameters}) { ${body} /* ${functionCount++} */ };`;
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
