// What a process meets now and then in a long life. Each can make an engine throw its optimised code away.
import type { Entry, Task } from '../contenders/contender.js';

/** Hands things to the library under test. What it returns or throws does not matter. */
interface Feed {
  encode(...values: unknown[]): void;
  decode(...inputs: Uint8Array[]): void;
  /** A value and the bytes that the library has been working on. */
  value: unknown;
  bytes: Uint8Array;
}

const hex = (...items: string[]) =>
  items.map((text) => Uint8Array.from(text.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16)));

/** A copy of a document with each object changed, so that a schema for the document still takes it. */
function withObjects(value: unknown, change: (object: Record<string, unknown>) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => withObjects(item, change));
  if (typeof value !== 'object' || value === null) return value;
  return change(
    Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withObjects(item, change)])),
  );
}

function withDeletedKey(object: object) {
  const copy: { gone?: number } = { gone: 1, ...object };
  delete copy.gone;
  return copy;
}

const withGetters = (object: object) =>
  Object.defineProperties(
    {},
    Object.fromEntries(
      Object.entries(object).map(([key, item]) => [key, { get: () => item, enumerable: true }]),
    ),
  );

class Point {
  x = 1;
}

async function useOtherCodecs({ value, bytes }: Feed): Promise<void> {
  const { createCodec, defineTag } = await import('@cborkit/core');
  const { deterministic } = await import('@cborkit/deterministic');
  const { standardTags } = await import('@cborkit/tags');
  const { strictFloat } = await import('@cborkit/strict-float');
  const { textTags } = await import('@cborkit/text-tags');
  const { dagCbor } = await import('@cborkit/preset-dag-cbor');
  const point = defineTag({ tag: 103, class: Point, encode: ({ x }) => x, decode: () => new Point() });
  const rich = createCodec({ extensions: [standardTags(), point] });
  rich.decode(rich.encode([new Date(0), new Set([1]), 2n ** 70n, new Float32Array(2), new Point()]));
  for (const codec of [
    rich,
    createCodec({ extensions: [deterministic()] }),
    createCodec({ extensions: [textTags({ encodeBytesAs: 'base64' }), strictFloat()] }),
    createCodec({ extensions: [dagCbor()] }),
    createCodec({ bytes: 'view', output: 'pooled', maps: 'map', maxDepth: 64 }),
  ]) {
    attempt(() => codec.encode(value));
    attempt(() => codec.decode(bytes));
  }
}

async function useOtherPackages({ bytes }: Feed): Promise<void> {
  const { cborToJson, jsonToCbor } = await import('@cborkit/json');
  const { isWellFormed, rawAt } = await import('@cborkit/raw');
  const { decodeSequence } = await import('@cborkit/stream');
  const s = await import('@cborkit/schema');
  attempt(() => jsonToCbor(cborToJson(bytes)));
  attempt(() => [isWellFormed(bytes), rawAt(bytes, ['absent']), ...decodeSequence(bytes)]);
  const bound = s.bind(s.struct({ id: s.int(), parts: s.array(s.nullable(s.bytes())) }));
  bound.decode(bound.encode({ id: 1, parts: [null, new Uint8Array(3)] }));
}

type Disturbance = (feed: Feed) => unknown;

const withoutPrototype = (object: object) => Object.assign(Object.create(null), object);

/**
 * One value each. A second odd value can make the engine compile more general code, which hides the
 * loop of deoptimisations that the first began, so these are also tried alone.
 */
export const singleValues: Record<string, Disturbance> = {
  'index-keys': ({ encode }) => encode({ 1: { a: 1 }, 2: { a: 2 } }),
  'no-prototype': ({ encode }) => encode(withoutPrototype({ a: 1 })),
  'deleted-key': ({ encode }) => encode(withDeletedKey({ a: 1, b: 2 })),
};

/** These suit any library. */
export const oddInputs: Record<string, Disturbance> = {
  ...singleValues,
  'odd-objects': ({ encode, value }) => {
    const reversed = (object: object) => Object.fromEntries(Object.entries(object).reverse());
    const proxied = (object: object) => new Proxy(object, {});
    const changes = [withoutPrototype, withDeletedKey, Object.freeze, withGetters, reversed, proxied];
    encode(new Point(), ...changes.map((change) => withObjects(value, change)));
  },
  'odd-keys': ({ encode, decode }) => {
    encode({ 4294967295: 1, b: 2, 7: 3 }, { [Symbol('s')]: 1 }, { '': 1, ключ: 2, ['k'.repeat(300)]: 3 });
    decode(...hex('a26131a16161016132a1616102', 'a2616201613702', 'a16000', 'a162c3a901'));
    decode(...hex('a1695f5f70726f746f5f5f01', 'a16b636f6e7374727563746f7201'));
  },
  'odd-arrays': ({ encode }) =>
    encode(
      new Array(3),
      Object.assign([1.5], { 4: 2 }),
      Object.freeze([1, 'a']),
      new (class extends Array {})(2),
    ),
  'odd-numbers': ({ encode, decode }) => {
    encode([Number.NaN, -0, 1 / 0, 2 ** 31, 2 ** 53, -(2 ** 40), 1e-320, 0.5], { a: 2n ** 63n }, [
      -1n,
      undefined,
    ]);
    decode(
      ...hex('83f97e00f98000fa7f800000', '821bffffffffffffffff3bffffffffffffffff', '821affffffff3affffffff'),
    );
  },
  'odd-text': ({ encode, decode }) => {
    const long = 'x'.repeat(70_000);
    encode('\ud800', '\ufeff😀', `${long}é`, long.slice(9, 99), { a: `${long.length} 日本語` });
    decode(...hex('63efbbbf', '64f09f9880', '780161', '62c328'));
  },
  'maps-and-tags': ({ encode, decode }) => {
    encode(new Map<unknown, unknown>([[1, new Uint8Array(40)]]).set([2], 'a'), new Uint8Array(9).subarray(2));
    decode(...hex('a20102810304', 'a26161010203', 'd903e8820141ff', 'a1410000', '82f7f0'));
  },
  'odd-forms': ({ decode, bytes }) => {
    decode(...hex('9f0102ff', 'bf616101ff', '7f61616162ff', '5f41014102ff', '9800', 'b9000161611800'));
    decode(globalThis.Buffer?.from(bytes) ?? bytes, new Uint8Array([0, ...bytes]).subarray(1));
  },
  errors: ({ encode, decode, bytes }) => {
    const cycle: Record<string, unknown> = {};
    cycle.self = [cycle];
    const throwing = {
      get a() {
        throw new Error('unreadable');
      },
    };
    encode({ a: [() => {}] }, [Symbol('s')], cycle, throwing);
    decode(...[0.3, 0.6, 0.9].map((part) => bytes.slice(0, bytes.length * part)), bytes.slice(0, -1));
    decode(...hex('', '1c', '81ff', '0000', 'a2616101616102', '7a0000ffff', `${'81'.repeat(3000)}00`));
  },
};

/** These are cborkit's own other users. */
export const neighbours: Record<string, Disturbance> = {
  'other-codecs': useOtherCodecs,
  'other-packages': useOtherPackages,
};

export const disturbances = { ...oddInputs, ...neighbours };

function attempt(action: () => unknown): void {
  try {
    action();
  } catch {
    // Refusing an odd input is as good an outcome as taking it.
  }
}

export async function disturb(name: string, entry: Entry): Promise<void> {
  const { encode, decode } = entry as Required<Entry>;
  const feed = (task: Task, inputs: unknown[], prepare = (input: unknown) => input) => {
    for (const input of inputs) attempt(() => task.run(prepare(input), 0));
  };
  const [first] = encode.inputs;
  // The JSON bridge encodes text, not values.
  const takesText = typeof first === 'string';
  await disturbances[name]({
    encode: (...values) => feed(encode, values, takesText ? JSON.stringify : undefined),
    decode: (...inputs) => feed(decode, inputs),
    value: takesText ? JSON.parse(first) : first,
    bytes: decode.inputs[0] as Uint8Array,
  });
}
