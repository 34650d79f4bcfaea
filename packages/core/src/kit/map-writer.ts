import type { WriteItem, Writer } from '../write/writer.js';

/** What writes a `Map` that no type mapping claims, for a mapping that only puts something around it. */
export const mapWriter = (writer: Writer): WriteItem<Map<unknown, unknown>> =>
  writer.config.write.map ?? writer.steps.map;
