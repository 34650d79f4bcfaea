import {
  checkOptions,
  type Extension,
  type Reader,
  readEntries,
  type Writer,
  writeEntries,
} from '@cborkit/core';
import { foreignName } from './classes.js';

export interface MapOptions {
  /** Which `Map`s get the tag: those that would decode as objects without it (the default), all, or none. */
  tagged?: 'when-needed' | 'always' | 'never';
}

const isForeignMap = (value: unknown) => foreignName(value) === 'Map';
const readValue = (reader: Reader) => reader.value();

/** Tag 259: a map that decodes as a `Map` whatever its keys. */
export function explicitMaps(options: MapOptions = {}): Extension {
  checkOptions('explicitMaps', options, { tagged: ['when-needed', 'always', 'never'] });
  const { tagged } = options;
  const write = (map: Map<unknown, unknown>, writer: Writer) => {
    const keys = [...map.keys()];
    const values = [...map.values()];
    const isTagged =
      tagged === 'always' || (writer.config.maps === 'auto' && keys.every((key) => typeof key === 'string'));
    if (isTagged) {
      writer.tag(259);
      writer.enter();
    }
    writeEntries(writer, keys, (index) => writer.value(values[index]), map);
    if (isTagged) writer.leave();
  };
  return {
    name: 'explicitMaps',
    tags: [{ tag: 259, read: (reader) => readEntries(reader, readValue, readValue) }],
    types:
      tagged === 'never'
        ? []
        : [
            { class: Map, write },
            { test: isForeignMap, sees: 'instances', write },
          ],
  };
}
