import type { WriteItem, Writer } from '../write/writer.js';

/** What writes a `Map` that no type mapping claims, for a mapping that only puts something around it. */
export const mapWriter = ({ config, steps }: Writer): WriteItem<Map<unknown, unknown>> =>
  config.write.map ?? steps.map;
