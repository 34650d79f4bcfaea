export { type CwtClaims, cwtClaims } from './claims.js';
export type { Confirmation } from './confirmation.js';
export type * from './error-codes.js';
export { fromJwk, type Jwk, type JwkOptions, toJwk } from './keys/jwk.js';
export { coseKeySet } from './keys/key-set.js';
export { checkPublicKey } from './keys/public-key.js';
export { coseKey } from './keys/schema.js';
export type { CoseKey } from './keys/types.js';
export type { Label } from './labels.js';
export {
  type CoseMessage,
  Encrypt,
  Encrypt0,
  Mac,
  Mac0,
  type Recipient,
  Sign,
  Sign1,
  type Signer,
} from './messages/classes.js';
export type { HeaderParameters, ProtectedHeaders } from './messages/headers.js';
export { type CoseMessageOptions, coseMessage } from './messages/schema.js';
export type { AuthenticationInput } from './messages/structures.js';
export { type CoseOptions, cose } from './preset.js';
