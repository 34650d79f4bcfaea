export { type Check, checkExtension, extensionChecks } from './run.js';
export type { Example, ExtensionSpec, RefusedInput, RefusedValue } from './spec.js';
