import type { Config, WriteItem } from '@cborkit/core';
import { policyOf } from './policy.js';
import { ShapeWriter } from './shape-writer.js';
import { type PlainObject, Site } from './shapes.js';

type WriteObject = WriteItem<PlainObject>;

export const wrapObject =
  (threshold: number) =>
  (next: WriteObject, config: Config): WriteObject => {
    // A hook further in may write objects in any way.
    if (config.write.object) return next;
    const site = new Site();
    let shapes: ShapeWriter | null | undefined;
    const hook: WriteObject = (object, writer) => {
      if (shapes === undefined) {
        const policy = policyOf(config, hook);
        shapes = policy ? new ShapeWriter(config, policy, threshold) : null;
      }
      // A writer may have the codec's hooks under other options, as the one does that compares keys.
      if (shapes === null || writer.config !== config) return next(object, writer);
      const names = Object.keys(object);
      if (!site.writeShape?.(object, names, writer)) shapes.object(object, names, writer, site);
    };
    return hook;
  };
