export * from '@cborkit/core';
export * from '@cborkit/deterministic';
export * from '@cborkit/diagnostic';
export * from '@cborkit/json';
export * from '@cborkit/raw';
export * from '@cborkit/simple-values';
export * from '@cborkit/strict-float';
export * from '@cborkit/tags';
export * from '@cborkit/text-tags';
// These names take the place of the core's, which know no tags.
export { decode, decodeFirst, encode, standardCodec } from './standard.js';
