/** The size of the shortest head that holds an argument. */
export const shortestHead = (argument: number | bigint): number =>
  argument < 24 ? 1 : argument < 256 ? 2 : argument < 65536 ? 3 : argument < 2 ** 32 ? 5 : 9;

/** The head sizes that the encoding indicators `_0` to `_3` stand for. */
export const indicatedSizes: readonly number[] = [2, 3, 5, 9];
