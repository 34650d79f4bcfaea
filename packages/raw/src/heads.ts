import { type Config, createDecoder, type ItemDecoder, Reader, type ReadItem } from '@cborkit/core';
import { headSize, locate } from '@cborkit/core/kit';

/** A codec, a decoder or a bound schema, of which only the limits matter. */
export type Limits = Pick<ItemDecoder, 'config'>;

let plain: Config | undefined;
let idle: Reader | undefined;
let headReader: Reader | undefined;
const head = /* @__PURE__ */ new Uint8Array(9);

/** The default limits, and no hooks. */
const plainConfig = (): Config => (plain ??= createDecoder().config);

/** A reader that has the limits of `codec` or the default ones, and no hooks. */
export const plainReader = (codec?: Limits): Reader =>
  new Reader(codec ? { ...codec.config, read: plainConfig().read } : plainConfig());

/** Runs `read` over `bytes` as one step, so that its errors say where they arose. */
export function withReader<Result>(
  bytes: Uint8Array | ArrayBuffer,
  limits: Limits | undefined,
  read: ReadItem<Result>,
): Result {
  // No hook runs here, so no call can find the shared reader in use.
  idle ??= plainReader();
  const reader = limits ? plainReader(limits) : idle;
  try {
    reader.reset(bytes ?? (null as never));
    return locate(reader, read);
  } finally {
    reader.reset();
  }
}

/** A shared reader with no hooks, over a copy of the whole head at `offset`. It allocates no view. */
export function readerOfHead(bytes: Uint8Array, offset: number): Reader {
  for (let index = headSize(bytes[offset]) || 1; index--; ) head[index] = bytes[offset + index];
  headReader ??= plainReader();
  headReader.reset(head);
  return headReader;
}
