import { defineOwn } from '../own.js';
import { finishMap } from './entries.js';
import { MapKeys } from './map-keys.js';
import type { Reader } from './reader.js';
import { matches, nextShape, type Shape } from './shapes.js';
import { readValue } from './value.js';

// A map with more keys is a dictionary, whose keys are not worth remembering.
const maxShapeKeys = 128;

/** Fast while the keys come as they did before: each is predicted, and costs a few word comparisons. */
export function readPlainMap(reader: Reader): unknown {
  const count = reader.map();
  const hooks = reader.containerHooks;
  const object: Record<string, unknown> | undefined = reader.config.maps === 'map' ? undefined : {};
  if (hooks || !object) {
    return finishMap(
      reader,
      readValue,
      readValue,
      count,
      0,
      reader.more(count, 0, true),
      new MapKeys(),
      object,
      hooks,
    );
  }
  const outer = reader.shape;
  let previous = reader.shapes;
  let previousStart = 0;
  let shape: Shape | undefined = outer.inner;
  let index = 0;
  for (; reader.more(count, index, true); index++) {
    const start = reader.offset;
    if (shape === undefined || !matches(reader, shape, start)) {
      const missed: Shape | undefined = shape;
      shape = missed?.rival;
      if (!shape || !matches(reader, shape, start)) {
        const isRecord = count < maxShapeKeys && index < maxShapeKeys;
        shape = isRecord ? nextShape(reader, previous, object, previousStart) : undefined;
        if (missed) missed.rival = shape;
      }
      if (!shape) {
        reader.offset = start;
        reader.shape = outer;
        return finishMap(
          reader,
          readValue,
          readValue,
          count,
          index,
          true,
          new MapKeys(previousStart, previousStart + previous.size),
          object,
        );
      }
      if (index) previous.next = shape;
      else outer.inner = shape;
    }
    reader.offset = start + shape.size;
    reader.shape = shape;
    try {
      object[shape.key] = readValue(reader);
    } catch (error) {
      throw reader.under(shape.key, error);
    }
    previous = shape;
    previousStart = start;
    shape = shape.next;
  }
  if (index > 16) previous.sample ??= sampleOf(object);
  reader.shape = outer;
  reader.leave();
  return object;
}

/**
 * V8 turns an object into a slow hash table when many properties are assigned by computed name, unless
 * an object with that layout exists. Defining the properties makes one.
 */
function sampleOf(object: object): object {
  const sample = {};
  for (const key of Object.keys(object)) defineOwn(sample, key, null);
  return sample;
}
