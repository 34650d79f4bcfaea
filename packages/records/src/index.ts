export { type RecordOptions, records, type Structures } from './records.js';
