export { Position, type PositionOptions, positions } from './positions.js';
export { tracking } from './tracking.js';
