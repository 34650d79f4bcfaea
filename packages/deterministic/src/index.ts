export { type DeterministicOptions, type DeterministicRule, deterministic } from './deterministic.js';
export type { KeyOrder } from './key-order.js';
