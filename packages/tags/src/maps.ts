import { checkOptions, type Extension, type Reader, readEntries, type Writer } from '@cborkit/core';
import { defineOwn, mapWriter } from '@cborkit/core/kit';
import { builtinMappings } from './classes.js';
import { provided } from './facets.js';

export interface MapOptions {
  /**
   * Which `Map`s get the tag: those that were read with it or would decode as objects without it (the
   * default), all, or none.
   */
  tagged?: 'when-needed' | 'always' | 'never';
}

const readValue = (reader: Reader) => reader.value();

/** A hidden property of each `Map` that was read from the tag. */
const cameTagged = /* @__PURE__ */ Symbol();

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
  // With a reader of its own, an instance with other options is always a conflict or a replacement.
  const read = (reader: Reader) => {
    // The keys of a Map are data, which no hook renames.
    const map = readEntries(reader, readValue, readValue, { ...reader.config.read, key: undefined });
    defineOwn(map, cameTagged, true, false);
    return map;
  };
  const write = (map: Map<unknown, unknown>, writer: Writer) => {
    const isTagged = tagged === 'always' || needsTag(map, writer);
    if (isTagged) {
      writer.tag(259);
      writer.enter();
    }
    mapWriter(writer)(map, writer);
    if (isTagged) writer.leave();
  };
  return {
    name: 'explicitMaps',
    settings: { tagged },
    tags: [{ tag: 259, read }],
    types: tagged === 'never' ? [] : builtinMappings(Map, write),
  };
}

function needsTag(map: Map<unknown, unknown>, { config }: Writer): boolean {
  const isWanted =
    (config.maps === 'auto' && [...map.keys()].every((key) => typeof key === 'string')) ||
    // Deterministic output depends on the entries alone, and not on where the Map came from.
    (cameTagged in map && !provided(config, 'determinism'));
  return isWanted && !provided(config, 'tagRefusals')?.(259);
}
