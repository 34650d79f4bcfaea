// Hosts that lack something or have been tampered with. Each function is turned into text and run inside
// a new context, before the packages load, so it can use nothing from this file.

/** Leaves ES2022 alone. A new context has no host globals, but it has what the language added later. */
export function onlyEs2022() {
  const TypedArray = Object.getPrototypeOf(Uint8Array);
  const ofArrays = 'findLast findLastIndex toReversed toSorted toSpliced with';
  const later = [
    [globalThis, 'console WebAssembly Intl Iterator Float16Array SharedArrayBuffer Atomics'],
    [Array, 'fromAsync'],
    [Array.prototype, ofArrays],
    [TypedArray.prototype, ofArrays],
    [Uint8Array, 'fromBase64 fromHex'],
    [Uint8Array.prototype, 'toBase64 toHex setFromBase64 setFromHex'],
    [ArrayBuffer.prototype, 'resize resizable transfer transferToFixedLength detached maxByteLength'],
    [DataView.prototype, 'getFloat16 setFloat16'],
    [Math, 'f16round sumPrecise'],
    [String.prototype, 'isWellFormed toWellFormed'],
    [Object, 'groupBy'],
    [Map, 'groupBy'],
    [Map.prototype, 'getOrInsert getOrInsertComputed'],
    [
      Set.prototype,
      'union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom',
    ],
    [Promise, 'withResolvers try'],
    [Error, 'captureStackTrace isError'],
    [JSON, 'rawJSON isRawJSON'],
    [
      Object.getPrototypeOf(Object.getPrototypeOf([].values())),
      'map filter take drop flatMap reduce toArray forEach some every find',
    ],
  ];
  for (const [owner, names] of later) for (const name of names.split(' ')) delete owner[name];
}

/** Stand-ins that take any option and check nothing, as the smallest polyfills do. */
export function carelessStandIns(real) {
  globalThis.TextDecoder = class {
    decode(bytes) {
      return new real.TextDecoder().decode(bytes);
    }
  };
  globalThis.TextEncoder = class {
    encode(text) {
      return Uint8Array.from(new real.TextEncoder().encode(text));
    }
  };
  globalThis.URL = class URL {
    constructor(href) {
      this.href = `${href}`;
    }
  };
  globalThis.Buffer = class Buffer extends Uint8Array {};
}

/** Stand-ins that throw at what they do not support, and give another realm's arrays. */
export function refusingStandIns(real) {
  globalThis.TextDecoder = class {
    constructor(encoding = 'utf-8', { fatal = false } = {}) {
      if (encoding !== 'utf-8' || fatal) throw new Error('this option is not supported');
    }
    decode(bytes, { stream = false } = {}) {
      if (stream) throw new Error('streaming is not supported');
      return new real.TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    }
  };
  globalThis.TextEncoder = real.TextEncoder;
  globalThis.URL = class URL {
    #text;
    constructor(text) {
      this.#text = `${text}`;
    }
    get href() {
      return this.#text;
    }
    get protocol() {
      throw new Error('URL.protocol is not implemented');
    }
  };
}

export function wholeHost({ TextDecoder, TextEncoder, URL }) {
  Object.assign(globalThis, { TextDecoder, TextEncoder, URL });
}

/** Freezes every built-in, with none of the repairs that Node's --frozen-intrinsics makes. */
export function frozen() {
  const seen = new Set([globalThis]);
  function freeze(value) {
    if (Object(value) !== value || seen.has(value)) return;
    seen.add(value);
    Object.freeze(value);
    freeze(Object.getPrototypeOf(value));
    for (const key of Reflect.ownKeys(value)) freeze(Object.getOwnPropertyDescriptor(value, key).value);
  }
  for (const name of Object.getOwnPropertyNames(globalThis)) freeze(globalThis[name]);
}

/** What an attacker's JSON does to a careless merge somewhere else in the process. */
export function polluted(_real, entries) {
  for (const [name, value] of entries) Object.prototype[name] = value;
}
