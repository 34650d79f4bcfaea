/** Whether `value` is an integer that a head can hold. */
export const isArgument = (value: unknown): value is number | bigint =>
  typeof value === 'bigint' ? !(value >> 64n) : Number.isSafeInteger(value) && (value as number) >= 0;

/** Whether `value` is the number of a simple value. */
export const isSimple = (value: number): boolean => value === (value & 255) && value >> 3 !== 3;

/** A number when the integer is safe, so that equal integers are equal keys. */
export const narrow = (value: number | bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;
