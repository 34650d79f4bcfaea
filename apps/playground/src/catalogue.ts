type Option = string | number | boolean | readonly (string | number)[];

export interface Variant {
  id: string;
  label: string;
  options?: Record<string, Option>;
}

export interface Entry {
  label: string;
  /** The package that exports it. */
  from: string;
  about: string;
  variants?: readonly Variant[];
  /** The options of an entry that has no variants. */
  options?: Record<string, Option>;
}

/** What can be switched on, by the name of its export. The codec and the code shown are both made from this. */
export const catalogue = {
  standardTags: { label: 'Standard tags', from: 'tags', about: 'Dates, bignums, sets, UUIDs, typed arrays' },
  textTags: {
    label: 'Text tags',
    from: 'text-tags',
    about: 'Byte strings as text, under tags 21 to 23',
    variants: [
      { id: 'string', label: 'read as strings', options: { decodeAs: 'string' } },
      { id: 'base64url', label: 'write as base64url', options: { encodeBytesAs: 'base64url' } },
      { id: 'base64', label: 'write as base64', options: { encodeBytesAs: 'base64' } },
      { id: 'base16', label: 'write as base16', options: { encodeBytesAs: 'base16' } },
    ],
  },
  strictFloat: {
    label: 'Strict float',
    from: 'strict-float',
    about: 'Which floats are accepted, and how they are written',
    variants: [
      { id: 'finite', label: 'finite only', options: { nan: 'refuse', infinity: 'refuse' } },
      { id: '32', label: 'float32 at most', options: { maxPrecision: 32 } },
      { id: '16', label: 'float16 at most', options: { maxPrecision: 16 } },
      { id: '64', label: 'write as float64', options: { encodeWidth: 64 } },
    ],
  },
  simpleValues: {
    label: 'Simple values',
    from: 'simple-values',
    about: 'Which simple values are accepted',
    variants: [
      { id: 'defined', label: 'no undefined', options: { reject: [23] } },
      { id: 'json', label: 'only those of JSON', options: { base: 'none', allow: [20, 21, 22] } },
    ],
  },
  deterministic: {
    label: 'Deterministic',
    from: 'deterministic',
    about: 'Sorted keys and shortest forms',
    variants: [
      { id: 'bytewise', label: 'bytewise keys' },
      { id: 'length', label: 'length-first keys', options: { keyOrder: 'length-first' } },
      { id: 'write', label: 'only when writing', options: { check: false } },
    ],
  },
  sharedValues: {
    label: 'Shared values',
    from: 'references',
    about: 'Objects that occur twice, and cycles, under tags 28 and 29',
  },
  stringRefs: {
    label: 'String refs',
    from: 'references',
    about: 'Strings that occur twice, under tags 25 and 256',
  },
  records: { label: 'Records', from: 'records', about: 'Objects as cbor-x writes them' },
  mapsAsPairs: { label: 'Maps as pairs', from: 'mapping', about: 'Maps as lists, in which keys may repeat' },
  renameKeys: {
    label: 'SenML keys',
    from: 'mapping',
    about: 'The integer labels of RFC 8428 as property names',
    options: {
      bver: -1,
      bn: -2,
      bt: -3,
      bu: -4,
      bv: -5,
      bs: -6,
      n: 0,
      u: 1,
      v: 2,
      vs: 3,
      vb: 4,
      s: 5,
      t: 6,
      ut: 7,
      vd: 8,
    },
  },
  errors: { label: 'Errors', from: 'tags', about: 'Error objects, under tag 27' },
  regExps: { label: 'RegExps', from: 'tags', about: 'Regular expressions, under tags 27, 35 and 21066' },
  rationals: { label: 'Rationals', from: 'tags', about: 'Fractions, under tag 30' },
  ipAddresses: { label: 'IP address', from: 'tags', about: 'Addresses and prefixes, under tags 52 and 54' },
  ctap2: { label: 'CTAP2', from: 'preset-webauthn', about: 'Passkeys and security keys' },
  cose: { label: 'COSE', from: 'preset-cose', about: 'Signed and encrypted messages' },
  dagCbor: { label: 'DAG-CBOR', from: 'preset-dag-cbor', about: 'IPLD blocks, with CIDs' },
  dcbor: { label: 'dCBOR', from: 'preset-dcbor', about: 'One encoding for each number' },
  kubernetes: { label: 'Kubernetes', from: 'preset-kubernetes', about: 'As the API server speaks it' },
} satisfies Record<string, Entry>;

export type ExtensionName = keyof typeof catalogue;

/** The extensions that are on, each with the id of its variant, or `''`. */
export type Choice = Partial<Record<ExtensionName, string>>;

export const entries = Object.entries(catalogue) as [ExtensionName, Entry][];

export const chosen = (choice: Choice) =>
  entries
    .filter(([name]) => choice[name] !== undefined)
    .map(([name, { from, variants, options }]) => ({
      name,
      from,
      options: (variants?.find(({ id }) => id === choice[name]) ?? variants?.[0])?.options ?? options,
    }));
