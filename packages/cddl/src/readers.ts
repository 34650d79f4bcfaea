import { type Config, Reader, type ReadItem } from '@cborkit/core';
import { blankObject } from '@cborkit/core/kit';

// Making a reader takes longer than matching a small item. One that is in use is not in this table.
const idleReaders = /* @__PURE__ */ new WeakMap<Config, Reader>();

/** Lends `use` a reader that stands at the start of `bytes` and remembers nothing. */
export function withReader<Result>(
  config: Config,
  bytes: Uint8Array | ArrayBuffer,
  use: ReadItem<Result>,
): Result {
  const reader = idleReaders.get(config) ?? new Reader(config);
  idleReaders.delete(config);
  try {
    // Left out, the bytes would be taken for an empty input.
    reader.reset(bytes ?? (null as never));
    return use(reader);
  } finally {
    reader.reset();
    reader.context = blankObject();
    reader.sequence = blankObject();
    idleReaders.set(config, reader);
  }
}
