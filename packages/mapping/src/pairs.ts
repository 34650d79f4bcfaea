import {
  brand,
  type Config,
  EncodeError,
  type Extension,
  type Reader,
  type Writer,
  writeEntries,
} from '@cborkit/core';
import { Cost, MapWalker } from '@cborkit/core/kit';
import { withOwnKeys } from './own-keys.js';

/**
 * A CBOR map as a list of `[key, value]` pairs, in which a key may repeat. It takes `mapsAsPairs()` to write one.
 *
 * @example
 * Pairs.of([1, 'a'], [1, 'b']);
 */
export class Pairs<Key = unknown, Value = unknown> extends Array<[Key, Value]> {
  /** @internal */
  static readonly setUp = /* @__PURE__ */ brand(this, 'Pairs');
}

/** A codec that checks or sorts keys follows a protocol, and its rule for repeated keys holds too. */
const isStrict = ({ read, write }: Config) => read.checkKey || write.checkKey || write.compareKeys;

/**
 * Decodes every map as `Pairs`, which keep the order of its entries and its repeated keys, and writes them back.
 *
 * @example
 * const codec = createCodec({ extensions: [mapsAsPairs()] });
 * codec.decode(Uint8Array.of(0xa2, 1, 2, 1, 3)); // Pairs [[1, 2], [1, 3]]
 */
export const mapsAsPairs = (): Extension => ({
  name: 'mapsAsPairs',
  settings: {},
  types: [{ class: Pairs, write }],
  read: { map: read },
});

function read(reader: Reader): Pairs {
  const pairs = new Pairs();
  const entry = isStrict(reader.config) ? new MapWalker(reader) : undefined;
  const count = entry ? 0 : reader.map();
  reader.charge(Cost.Map);
  reader.config.read.open?.(pairs, reader);
  while (entry ? entry.next() : reader.more(count, pairs.length, true)) {
    const key = entry ? entry.key : reader.value();
    reader.charge(Cost.Container + 3 * Cost.Slot);
    try {
      pairs.push([key, reader.value()]);
    } catch (error) {
      throw reader.under(key, error);
    }
  }
  if (!entry) reader.leave();
  return pairs;
}

const write = (pairs: Pairs, writer: Writer) => withOwnKeys(writer, () => writePairs(pairs, writer));

function writePairs(pairs: Pairs, writer: Writer): void {
  const { config } = writer;
  const keys = Array.from(pairs, (pair) =>
    Array.isArray(pair) && pair.length === 2
      ? pair[0]
      : writer.fail(EncodeError, 'bad-pair', 'expected a [key, value] pair'),
  );
  const writeAt = (index: number) => writer.value(pairs[index][1]);
  if (isStrict(config)) return writeEntries(writer, keys, writeAt, pairs);
  writer.map(keys.length, pairs);
  for (const [index, key] of keys.entries()) {
    try {
      if (typeof key === 'string' && config.write.key) config.write.key(key, writer);
      else writer.value(key);
      writeAt(index);
    } catch (error) {
      throw writer.under(key, error);
    }
  }
  writer.leave();
}
