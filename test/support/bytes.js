export const toHex = (bytes) => Buffer.from(bytes).toString('hex');

export const fromHex = (hex) => new Uint8Array(Buffer.from(hex.replace(/\s/g, ''), 'hex'));

/** What `action` throws. Fails when it returns. */
export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('expected an error, but nothing was thrown');
}
