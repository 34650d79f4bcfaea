export { type Determinism, type DeterministicRule, determinism } from './determinism.js';
export { type DeterministicOptions, deterministic } from './deterministic.js';
export type * from './error-codes.js';
export type { KeyOrder } from './key-order.js';
