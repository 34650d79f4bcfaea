import type { Config, ReadItem } from '@cborkit/core';
import { ShapeReader } from './shape-reader.js';

/** Whether maps become objects with no hook looking on. The hooks are known only once the codec is whole. */
const readsPlainly = ({ read, maps }: Config): boolean =>
  maps === 'auto' && !(read.map || read.key || read.entry || read.open || read.string);

export const wrapValue =
  (threshold: number) =>
  (next: ReadItem, config: Config): ReadItem => {
    // Odd elements are passed to `next`, and a hook in there would take each for a whole value.
    if (config.read.value) return next;
    let shapes: ShapeReader | null | undefined;
    return (reader) => {
      if (shapes === undefined)
        shapes = readsPlainly(config) ? new ShapeReader(config, next, threshold) : null;
      // A reader may have the codec's hooks under other options, and what it accepts must not be learned.
      return shapes === null || reader.config !== config
        ? next(reader)
        : shapes.value(reader, reader.view, reader.input.length);
    };
  };
