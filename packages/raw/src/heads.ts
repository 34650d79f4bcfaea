import { type Config, createDecoder, type ItemDecoder, Reader, type ReadItem } from '@cborkit/core';

/** A codec, a decoder or a bound schema, of which only the limits matter. */
export type Limits = Pick<ItemDecoder, 'config'>;

let plain: Config | undefined;
let idle: Reader | undefined;
let headReader: Reader | undefined;
const head = /* @__PURE__ */ new Uint8Array(9);
let sizes: Uint8Array | undefined;

/** The default limits, and no hooks. */
export const plainConfig = (): Config => (plain ??= createDecoder().config);

/** The limits of a codec, without its hooks. */
export const withoutHooks = (config: Config): Config => ({ ...config, read: plainConfig().read });

/** Runs `read` over `bytes` as one step, so that its errors say where they arose. */
export function withReader<Result>(
  bytes: Uint8Array | ArrayBuffer,
  limits: Limits | undefined,
  read: ReadItem<Result>,
): Result {
  // No hook runs here, so no call can find the shared reader in use.
  idle ??= new Reader(plainConfig());
  const reader = limits ? new Reader(withoutHooks(limits.config)) : idle;
  try {
    reader.reset(bytes ?? (null as never));
    return reader.item(read);
  } finally {
    reader.reset();
  }
}

/** The length of the head that each initial byte starts, or 0 if it starts none. The core's reader is asked. */
export function headSizes(): Uint8Array {
  if (sizes) return sizes;
  const reader = new Reader(plainConfig());
  sizes = new Uint8Array(256).map((_, initial) => {
    reader.reset(new Uint8Array(9).fill(255).fill(initial, 0, 1));
    try {
      reader.head();
      return reader.offset;
    } catch {
      return 0;
    }
  });
  return sizes;
}

/** A shared reader with no hooks, over a copy of the whole head at `offset`. It allocates no view. */
export function readerOfHead(bytes: Uint8Array, offset: number): Reader {
  for (let index = headSizes()[bytes[offset]] || 1; index--; ) head[index] = bytes[offset + index];
  headReader ??= new Reader(plainConfig());
  headReader.reset(head);
  return headReader;
}
