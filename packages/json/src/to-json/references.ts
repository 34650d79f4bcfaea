import { type Reader, UnacceptableItemError } from '@cborkit/core';

/** An item may expand as if it were this much longer, so that a small one has room too. */
export const freeSize = 2 ** 18;
/** Costs are in bytes of input that take as long to convert. */
export const costOfReference = 4;
/** Text is only copied, so a byte of it costs little. */
export const costOfText = 1 / 8;

/** Refuses a tag whose content is only an index, since no extension has resolved it. */
export function refuseIndex(reader: Reader, tag: number | bigint): void {
  const remedy =
    tag === 25 ? 'stringRefs' : tag === 29 ? 'sharedValues' : tag >= 57342 && tag <= 57599 && 'records';
  if (!remedy) return;
  const source = tag > 29 ? remedy : 'references';
  reader.fail(
    UnacceptableItemError,
    'unresolved-reference',
    `tag ${tag} is a reference: add ${remedy}() of @cborkit/${source}`,
  );
}
