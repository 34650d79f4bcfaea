export { type CwtOptions, signCwt, type VerifiedCwt, verifyCwt } from './crypto/cwt.js';
export { type DecryptOptions, decrypt, type EncryptOptions, encrypt } from './crypto/encrypt.js';
export { CoseError } from './crypto/error.js';
export type { Key } from './crypto/import-key.js';
export type { KeySource } from './crypto/select-key.js';
export { type SignerInput, type SignOptions, sign } from './crypto/sign.js';
export { type CustomSigner, type CustomVerifier, verifySignature } from './crypto/signatures.js';
export { thumbprint } from './crypto/thumbprint.js';
export { type VerifyOptions, verify } from './crypto/verify.js';
