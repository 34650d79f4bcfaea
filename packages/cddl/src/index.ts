export { CddlError } from './error.js';
export type * from './error-codes.js';
export { type CddlOptions, parseCddl, type Spec, type ValidateOptions } from './spec.js';
export type { Source } from './syntax/modules.js';
export { generateTypeScript, type TypeScriptOptions } from './typescript/generate.js';
export type { Validation, ValidationError } from './validate.js';
