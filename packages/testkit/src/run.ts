import { conflicts } from './checks/conflicts.js';
import { cutOff } from './checks/cut-off.js';
import { oneItem } from './checks/one-item.js';
import { roundTrips } from './checks/round-trips.js';
import { sharedState } from './checks/shared-state.js';
import { wrongContent } from './checks/wrong-content.js';
import { type ExtensionSpec, validateSpec } from './spec.js';

/** One test: `run` returns if the extension passes, and throws if not. */
export interface Check {
  readonly name: string;
  readonly run: () => void;
}

const checks = {
  'round trips': roundTrips,
  'one item': oneItem,
  'wrong content': wrongContent,
  'cut-off input': cutOff,
  conflicts,
  'no shared state': sharedState,
};

/**
 * The checks of an extension, to hand to any test runner as `test(name, run)`.
 *
 * @param spec A function that makes the extension, and examples of what it reads and writes.
 * @example
 * for (const { name, run } of extensionChecks(spec)) test(name, run);
 */
export function extensionChecks(spec: ExtensionSpec): Check[] {
  const checked = validateSpec(spec);
  return Object.entries(checks).map(([name, check]) => ({ name, run: () => check(checked) }));
}

/**
 * Runs every check, and throws one `AggregateError` that lists those that failed.
 *
 * @param spec A function that makes the extension, and examples of what it reads and writes.
 * @example
 * checkExtension({ extension: sets, examples: [{ value: new Set([1]), hex: 'd901028101' }] });
 */
export function checkExtension(spec: ExtensionSpec): void {
  const errors: unknown[] = [];
  let report = '';
  for (const { name, run } of extensionChecks(spec)) {
    try {
      run();
    } catch (error) {
      errors.push(error);
      report += `\n  ${name}: ${error instanceof Error ? error.message : error}`;
    }
  }
  if (errors.length) throw new AggregateError(errors, `the extension failed these checks:${report}`);
}
