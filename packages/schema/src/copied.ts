type Refined<Value, Depth extends unknown[]> = Depth['length'] extends 10
  ? Value
  : Value extends Uint8Array
    ? Uint8Array extends Value
      ? Uint8Array<ArrayBuffer>
      : Value
    : Value extends (...values: never[]) => unknown
      ? Value
      : Value extends Map<infer Key, infer Entry>
        ? Better<Value, Map<Key, Refined<Entry, [...Depth, 0]>>>
        : Value extends object
          ? Better<Value, { [Name in keyof Value]: Refined<Value[Name], [...Depth, 0]> }>
          : Value;

// A type that holds no bytes keeps its name, and so does a class that a mapped type cannot stand for.
type Better<Value, Mapped> = Value extends Mapped ? Value : Mapped extends Value ? Mapped : Value;

/** `Value`, with each `Uint8Array` known to have an `ArrayBuffer`, as WebCrypto and `fetch` demand. */
export type Copied<Value> = Refined<Value, []> extends infer Result extends Value ? Result : Value;
