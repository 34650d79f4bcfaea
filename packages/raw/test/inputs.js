import fc from 'fast-check';

const fixed = [
  0, 1, 0x18, 0x19, 0x1b, 0x1c, 0x20, 0x40, 0x41, 0x58, 0x5f, 0x60, 0x61, 0x78, 0x7f, 0xf4, 0xf8, 0xf9,
];
const nesting = [0x80, 0x81, 0x82, 0x98, 0x9f, 0xa0, 0xa1, 0xb8, 0xbf, 0xc1, 0xd8, 0xff, 0xff, 0xff];

/** Short runs of the bytes that steer a parser: some are items, and most break in some way. */
export const steeringBytes = fc
  .array(fc.constantFrom(...fixed, ...nesting), { maxLength: 14 })
  .map((bytes) => Uint8Array.from(bytes));

/** What `action` returns, or where and how it fails. */
export function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (!error.code) throw error;
    return { name: error.name, code: error.code, offset: error.offset };
  }
}
