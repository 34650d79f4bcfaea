import { checkOptions, type Extension, type Reader, type Writer, writeEntries } from '@cborkit/core';
import { Cost, defineOwn, MapWalker } from '@cborkit/core/kit';
import { determinism } from '@cborkit/deterministic';
import { builtinMappings } from './classes.js';
import { tagRefusals } from './restrict.js';

export interface MapOptions {
  /**
   * Which `Map`s get the tag: those that were read with it or would decode as objects without it (the
   * default), all, or none.
   */
  tagged?: 'when-needed' | 'always' | 'never';
}

/** A hidden property of each `Map` that was read from the tag. */
const cameTagged = /* @__PURE__ */ Symbol.for('cborkit.explicitMap');

/**
 * Tag 259: a map that decodes as a `Map` whatever its keys.
 * @param options Which `Map`s get the tag.
 * @example
 * const codec = createCodec({ extensions: [explicitMaps()] });
 * codec.decode(codec.encode(new Map([['a', 1]]))); // a Map, where the core gives { a: 1 }
 */
export function explicitMaps(options: MapOptions = {}): Extension {
  const { tagged = 'when-needed' } = checkOptions('explicitMaps', options, {
    tagged: ['when-needed', 'always', 'never'],
  });
  const write = (map: Map<unknown, unknown>, writer: Writer) => {
    const keys = [...map.keys()];
    const values = [...map.values()];
    const isTagged = tagged === 'always' || needsTag(map, keys, writer);
    if (isTagged) {
      writer.tag(259);
      writer.enter();
    }
    if (writer.config.write.map) writer.config.write.map(map, writer);
    else writeEntries(writer, keys, (index) => writer.value(values[index]), map);
    if (isTagged) writer.leave();
  };
  return {
    name: 'explicitMaps',
    settings: { tagged },
    // With a reader of its own, an instance with other options is always a conflict or a replacement.
    tags: [{ tag: 259, read: (reader) => read(reader) }],
    types: tagged === 'never' ? [] : builtinMappings(Map, write),
  };
}

function needsTag(map: Map<unknown, unknown>, keys: unknown[], { config }: Writer): boolean {
  const isWanted =
    (config.maps === 'auto' && keys.every((key) => typeof key === 'string')) ||
    // Deterministic output depends on the entries alone, and not on where the Map came from.
    (cameTagged in map && !config.facet(determinism));
  return isWanted && !config.facet(tagRefusals).some((refuses) => refuses(259));
}

function read(reader: Reader): Map<unknown, unknown> {
  const hooks = reader.config.read;
  const map = new Map();
  defineOwn(map, cameTagged, true, false);
  const entry = new MapWalker(reader);
  reader.charge(Cost.Map + Cost.Box);
  hooks.open?.(map, reader);
  while (entry.next()) {
    try {
      const value = reader.value();
      if (!entry.isIgnored)
        map.set(entry.key, hooks.entry ? hooks.entry(value, entry.key, map, reader) : value);
    } catch (error) {
      throw reader.under(entry.key, error);
    }
  }
  return map;
}
