/** The major types of RFC 8949 section 3.1: the top three bits of an item's first byte. */
export enum Major {
  Unsigned,
  Negative,
  Bytes,
  Text,
  Array,
  Map,
  Tag,
  /** Simple values and floats. */
  Simple,
}

/** First bytes that stand for one thing. */
export enum Initial {
  ChunkedBytes = 0x5f,
  False = 0xf4,
  True,
  Null,
  Undefined,
  LongSimple,
  Float16,
  Float32,
  Float64,
  Break = 0xff,
}

export const isFloat = (initial: number): boolean => initial >= Initial.Float16 && initial <= Initial.Float64;
