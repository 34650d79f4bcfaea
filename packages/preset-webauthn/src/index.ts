export { type Assertion, type AssertionOptions, verifyAssertionSignature } from './assertion.js';
export {
  type AttestationObject,
  encodeAttestationObject,
  hasFormat,
  parseAttestationObject,
} from './attestation.js';
export {
  type AttestedCredential,
  type AuthenticatorData,
  type AuthenticatorFields,
  encodeAuthenticatorData,
  parseAuthenticatorData,
} from './authenticator-data.js';
export { type Ctap2Options, ctap2 } from './ctap2.js';
export type * from './error-codes.js';
export type { ParseOptions } from './settings.js';
export { type AttestationStatements, isStatementOf } from './statements.js';
