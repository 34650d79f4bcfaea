/** Whether a string gets an index in a table of `size` strings: only if a reference would be no longer. */
export const isIndexed = (length: number, size: number): boolean =>
  length >= (size < 24 ? 3 : size < 0x100 ? 4 : size < 0x1_0000 ? 5 : 7);
