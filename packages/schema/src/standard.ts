import { messageOf, mismatchMessage } from './mismatch.js';
import { expectedValue, type Node, type Validator } from './node.js';

interface Issue {
  readonly message: string;
  readonly path: readonly PropertyKey[];
}

/** Version 1 of the Standard Schema interface. */
export interface StandardProps<Output, Input> {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (
    value: unknown,
  ) => { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly Issue[] };
  readonly types?: { readonly input: Input; readonly output: Output };
}

// The default `maxDepth` of a codec.
const maxDepth = 1024;

export function standardProps<Output, Input>(root: Node): StandardProps<Output, Input> {
  return {
    version: 1,
    vendor: 'cborkit',
    validate(input) {
      const issues: Issue[] = [];
      const path: unknown[] = [];
      const validator: Validator = {
        issues,
        grades: new Map(),
        child(key, node, value) {
          if (path.push(key) > maxDepth) throw new Error('the value nests too deep, or contains itself');
          const output = validator.same(node, value);
          path.pop();
          return output;
        },
        same(node, value) {
          if (node.accepts(value)) return node.validate ? node.validate(value, validator) : value;
          validator.report(mismatchMessage(expectedValue(node), value));
        },
        attempt(action) {
          try {
            return action();
          } catch (error) {
            validator.report(messageOf(error));
          }
        },
        report(message, ...keys) {
          issues.push({ message, path: [...path, ...keys].map(toPropertyKey) });
        },
      };
      const value = validator.attempt(() => validator.same(root, input)) as Output;
      return issues.length ? { issues } : { value };
    },
  };
}

const toPropertyKey = (key: unknown): PropertyKey =>
  typeof key === 'number' ? key : typeof key === 'object' && key ? '?' : String(key);
