/** The items that one pass encodes or decodes, each by a call of its own. It travels to workers as JSON. */
export interface Workload {
  name: string;
  /** Each item as CBOR, in base64: the input of every decoder. */
  cbor: string[];
  /** Each item as JSON, unless it has tags or keys that are not text. */
  json?: string[];
  /** Whether `json` has objects like `{"$bytes": "00ff"}` that stand for byte strings. */
  hasBytes?: boolean;
  /** The schema of the items, and the address of the module that was generated from it. */
  cddl?: { sources: string[]; module: string };
}

function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + 8192));
  }
  return btoa(binary);
}

function reviveBytes(_key: string, value: { $bytes?: string } | null) {
  if (typeof value?.$bytes !== 'string') return value;
  return Uint8Array.from(value.$bytes.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

/** The values to encode. They come from `JSON.parse`, so their strings are flat and their shapes ordinary. */
export const valuesOf = ({ json, hasBytes }: Omit<Workload, 'cbor'>): unknown[] | undefined =>
  json?.map((text) => JSON.parse(text, hasBytes ? reviveBytes : undefined));

export const inputsOf = (workload: Workload): Uint8Array[] => workload.cbor.map(fromBase64);

/** The bytes of CBOR in one pass. */
export const sizeOf = (workload: Workload): number =>
  workload.cbor.reduce((sum, item) => sum + atob(item).length, 0);
