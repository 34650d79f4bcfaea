import {
  ConfigError,
  checkOptions,
  type Extension,
  type PredicateMapping,
  type SimpleEntry,
} from '@cborkit/core';

/** An immutable value that a simple value stands for. */
export type Analog = boolean | null | undefined | number | bigint | string | symbol;

export interface SimpleHandler {
  /** Makes the value, anew for each occurrence. */
  decode(): unknown;
  /** Whether an object, function or symbol is written as this simple value. */
  test?(value: unknown): boolean;
}

export interface SimpleValuesOptions {
  /** Start from accepting every simple value, as the core does, or none. Default: `defaults`. */
  base?: 'defaults' | 'none';
  /** Accepted, with their usual meaning. */
  allow?: readonly number[];
  /** Refused in both directions. */
  reject?: readonly number[];
  /** By simple value: the primitive that it decodes as, and that encodes as it. */
  analogs?: Readonly<Record<number, Analog>>;
  /** By simple value: a conversion to and from a richer value. */
  handlers?: Readonly<Record<number, SimpleHandler>>;
}

const standard: unknown[] = [false, true, null, undefined];

const isSimple = (value: unknown) =>
  Number.isInteger(value) && value === ((value as number) & 255) && value >> 3 !== 3;
const isFunction = (value: unknown) => typeof value === 'function';
const isRecord = (value: unknown) => ({}).toString.call(value) === '[object Object]';

function fail(message: string): never {
  throw new ConfigError(`simpleValues: ${message}`, { code: 'invalid-option' });
}

/**
 * Sets which simple values (major type 7) are accepted, and what they stand for.
 * @param options The values to accept or refuse, and their meanings.
 * @example
 * const codec = createCodec({ extensions: [simpleValues({ reject: [23] })] });
 * codec.encode(undefined); // throws UnacceptableItemError
 */
export function simpleValues(options: SimpleValuesOptions = {}): Extension {
  const given = checkOptions('simpleValues', options, {
    base: ['defaults', 'none'],
    allow: Array.isArray,
    reject: Array.isArray,
    analogs: isRecord,
    handlers: isRecord,
  });
  const { base, allow = [], reject = [], analogs = {}, handlers = {} } = given;
  const mapped = [...Object.keys(analogs), ...Object.keys(handlers)].map((key) =>
    `${+key}` === key ? +key : key,
  );
  for (const simple of [...allow, ...reject, ...mapped]) {
    if (!isSimple(simple)) fail(`${String(simple)} is no simple value (0 to 23, 32 to 255)`);
  }

  const entries = new Map<number, SimpleEntry>();
  for (let simple = 0; simple < 256; simple++) {
    const isAccepted = allow.includes(simple) || mapped.includes(simple);
    const isRejected = reject.includes(simple);
    if (isAccepted && isRejected) fail(`${simple} is both accepted and rejected`);
    if (Object.hasOwn(analogs, simple) && Object.hasOwn(handlers, simple))
      fail(`${simple} has both an analog and a handler`);
    if (isRejected || (base === 'none' && !isAccepted && isSimple(simple))) {
      entries.set(simple, Object.freeze({ simple }));
    }
  }

  // What each mapped value means, copied so that changing the options later changes nothing.
  const meanings: Record<number, unknown[]> = {};
  const types: PredicateMapping[] = [];
  const writeAs = (simple: number, test: PredicateMapping['test'], sees: PredicateMapping['sees']) =>
    types.push(Object.freeze<PredicateMapping>({ test, sees, write: (_, writer) => writer.simple(simple) }));
  for (const simple of mapped as number[]) {
    const analog = analogs[simple];
    if (Object.hasOwn(handlers, simple)) {
      const handler = handlers[simple];
      const { decode, test } = checkOptions(`simpleValues: handler ${simple}`, handler, {
        decode: isFunction,
        test: isFunction,
      });
      meanings[simple] = [decode, test];
      if (!decode) fail(`handler ${simple} needs decode`);
      entries.set(simple, Object.freeze({ simple, read: () => decode() }));
      if (test) writeAs(simple, (value) => test(value), 'objects');
      continue;
    }
    meanings[simple] = [analog];
    if (Object(analog) === analog) fail(`the analog of ${simple} is mutable: use a handler`);
    entries.set(simple, Object.freeze({ simple, read: () => analog }));
    // False, true, null and undefined keep their own encoding for as long as it still means them.
    const own = standard.indexOf(analog) + 20;
    if (
      own < 20 ||
      (mapped.includes(own) ? Object.hasOwn(handlers, own) || analogs[own] !== analog : entries.has(own))
    ) {
      writeAs(simple, (value) => Object.is(value, analog), typeof analog === 'symbol' ? 'instances' : 'all');
    }
  }
  return Object.freeze({
    name: 'simpleValues',
    settings: Object.freeze({ claimed: [...entries.keys()].sort(), meanings }),
    simples: Object.freeze([...entries.values()]),
    types: Object.freeze(types),
  });
}
