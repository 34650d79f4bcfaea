const compact = (hex: string) => hex.replace(/\s/g, '');

export const isHex = (value: unknown): boolean =>
  typeof value === 'string' && /^(?:[\da-f]{2})+$/i.test(compact(value));

export const fromHex = (hex: string): Uint8Array =>
  Uint8Array.from(compact(hex).match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));

export const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
