export { type Dump, readDump } from './dump/read-dump.js';
export type * from './error-codes.js';
export { type Annotation, annotate, type ExplainOptions } from './explain/annotate.js';
export { explain, explainLines } from './explain/explain.js';
export { type Ambiguity, type Input, type InputFormat, readInput } from './input/detect.js';
export { decodeText, looksLikeText } from './input/text.js';
export { type ParseOptions, parseDiagnostic } from './parse/parser.js';
export { type DiagnoseOptions, diagnose, diagnoseChunks } from './print/diagnose.js';
export type { TextPosition } from './text-error.js';
