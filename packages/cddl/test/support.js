import { parseCddl } from '@cborkit/cddl';
import { parseDiagnostic } from '@cborkit/diagnostic';
import { bind } from '@cborkit/schema';
import { expect } from 'vitest';

export const fromHex = (hex) => new Uint8Array(Buffer.from(hex.trim(), 'hex'));
export const cbor = parseDiagnostic;

/** What `action` throws. */
export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

/** The validator's verdict. The codec must give the same one, and must give back a value that it decodes. */
export function verdict(spec, bytes, rule, codec = bind(spec.schema(rule))) {
  const { ok } = spec.validate(bytes, { rule });
  if (ok) {
    const value = codec.decode(bytes);
    expect(codec.decode(codec.encode(value))).toEqual(value);
  } else expect(() => codec.decode(bytes)).toThrow();
  return ok;
}

/** Checks a schema against items in diagnostic notation. */
export function matches(text, valid, invalid = [], options = undefined) {
  const spec = parseCddl(text, options);
  expect(valid.filter((item) => !verdict(spec, cbor(item)))).toEqual([]);
  expect(invalid.filter((item) => verdict(spec, cbor(item)))).toEqual([]);
}
