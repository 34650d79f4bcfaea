import { fromHex as fromCompactHex } from '@cborkit/core/kit';

export { toHex } from '@cborkit/core/kit';

/** The bytes of hex that `isHex` has passed, which may hold spaces. */
export const fromHex = (hex: string): Uint8Array => fromCompactHex(hex.replace(/\s/g, '')) as Uint8Array;

export const isHex = (value: unknown): boolean => typeof value === 'string' && fromHex(value)?.length > 0;
