export type * from './error-codes.js';
export { type RecordOptions, records, type Structures } from './records.js';
