import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Lets other processes read a document from `base`.json and `base`.cbor while `use` runs. */
export async function withDocumentFiles<Result>(
  value: unknown,
  bytes: Uint8Array,
  use: (base: string) => Promise<Result>,
): Promise<Result> {
  const directory = mkdtempSync(join(tmpdir(), 'cborkit-bench-'));
  try {
    const base = join(directory, 'document');
    writeFileSync(`${base}.json`, JSON.stringify(value));
    writeFileSync(`${base}.cbor`, bytes);
    return await use(base);
  } finally {
    rmSync(directory, { recursive: true });
  }
}
