export const defaultMaxDepth = 1024;
// A text this long still fits a heap of 256 MB.
export const defaultMaxLength = 64e6;

export const onOrOff = [true, false];

export const isCount = (value: unknown): boolean =>
  value === Infinity || (Number.isInteger(value) && (value as number) >= 0);
