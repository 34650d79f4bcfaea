export {
  type AttestationObject,
  type AttestationStatements,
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
