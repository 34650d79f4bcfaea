import { checkOptions, type Extension, type Reader, type TagEntry } from '@cborkit/core';
import { wrapRead, wrapWrite } from '@cborkit/core/kit';
import { lookBack } from '@cborkit/raw';
import { peekHead, readAsMap } from './as-map.js';
import { readRecord } from './read.js';
import { failRecord, isKey, type Key, noteHeader, stateOf } from './structures.js';
import { definitions, firstId, idCount, isRecordTag, savedVersion } from './tags.js';
import { writeRecord } from './write.js';

/** The keys of each structure that cbor-x has saved, by id. */
export type Structures = readonly (readonly Key[])[];

export interface RecordOptions {
  /** The structures that stored records leave out, as cbor-x's `Encoder` kept them. */
  structures?: Structures;
}

const isKeys = (keys: unknown) => Array.isArray(keys) && keys.every(isKey);

/**
 * The record tags of cbor-x: objects with the same keys have those keys written once.
 *
 * @param options The `structures` that cbor-x has saved.
 * @example
 * const codec = createCodec({ extensions: [records()] });
 * codec.decode(new Encoder().encode([{ id: 1 }, { id: 2 }])); // with the Encoder of cbor-x
 */
export function records(options: RecordOptions = {}): Extension {
  const { structures = [] } = checkOptions('records', options, {
    structures: (value) => Array.isArray(value) && [...value].every(isKeys),
  });
  const saved = structures.map((keys) => [...keys]);
  // cbor-x keeps the first half of the ids for structures that are saved later.
  const first = saved.length && idCount / 2;
  return {
    name: 'records',
    settings: { saved },
    tags: [
      ...Array.from({ length: firstId + idCount - definitions }, (_, index) => ({
        tag: definitions + index,
        read: readRecord,
        context: 'record',
      })),
      // With the structures in an entry, two instances clash unless they agree.
      { tag: savedVersion, read: readSaved, saved } as TagEntry,
    ],
    provides: [
      lookBack.of({ scope: 'sequence' }),
      wrapRead({
        // Where objects are records, a plain map was a Map.
        map: (next) => (reader, asMap) =>
          next(reader, asMap || (reader.context.record as number) > definitions),
        reference: (next) => (reader, isOptional) =>
          !isOptional && isRecordTag(peekHead(reader))
            ? (read) => readAsMap(reader, read)
            : next(reader, isOptional),
      }),
      wrapWrite({
        // A definition has to come before its uses, so whatever gets sorted is written as maps.
        object: (next) => (object, writer) =>
          writer.isMovable || writer.config.write.compareKeys
            ? next(object, writer)
            : writeRecord(object, writer, first),
      }),
    ],
    read: { checkHead: (tag, reader) => noteHeader(tag, reader, saved) },
  };
}

/** What cbor-x passes to `saveStructures` is stored as definitions around this tag. */
function readSaved(reader: Reader) {
  const structures: Key[][] = [];
  for (const structure of stateOf(reader).table ?? failRecord(reader)) {
    if (!structure) break;
    reader.charge(structure.cost);
    structures.push([...structure.wireKeys]);
  }
  return { structures, version: reader.integer() };
}
