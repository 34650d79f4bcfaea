import type { Budget } from './budget.js';

let isAllowed: boolean | undefined;
let sourceCount = 0;

/** Asked once, because a browser reports each refusal to the page's owner. */
export function canGenerate(): boolean {
  try {
    isAllowed ??= new Function('return true')() === true;
  } catch {
    isAllowed = false;
  }
  return isAllowed;
}

/** Code being generated. Its text holds our own words and numbers. All else, names too, is passed by `use`. */
export class Source {
  readonly #constants = new Map<unknown, string>();
  #declarations = '';
  #declared = 0;

  /** The name by which the code knows a value. */
  use(value: unknown): string {
    if (!this.#constants.has(value)) this.#constants.set(value, `c${this.#constants.size}`);
    return this.#constants.get(value) as string;
  }

  /** The name of an expression that is evaluated once. */
  declare(expression: string): string {
    this.#declarations += `const d${this.#declared} = ${expression};`;
    return `d${this.#declared++}`;
  }

  /** Evaluates `expression`. If the host refuses, or the stack is too full to parse, the result is `undefined`. */
  build<Built>(expression: string, budget: Budget): Built | undefined {
    const names = [...this.#constants.values()].map((name, index) => `const ${name} = constants[${index}];`);
    // Engines share type feedback between functions of equal text, so each gets a number.
    const text = `'use strict'; ${names.join('')} ${this.#declarations} return ${expression}; // ${sourceCount++}`;
    budget.spend(text.length);
    try {
      return new Function('constants', text)([...this.#constants.keys()]);
    } catch {
      budget.spend(Infinity);
    }
  }
}
