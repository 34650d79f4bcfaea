import { type Reader, UnacceptableItemError } from '@cborkit/core';

/** Refuses a tag whose content is only an index, since no extension has resolved it. */
export function refuseIndex(reader: Reader, tag: number | bigint): void {
  const remedy =
    tag === 25 ? 'stringRefs' : tag === 29 ? 'sharedValues' : tag >= 57342 && tag <= 57599 && 'records';
  if (!remedy) return;
  const source = tag > 29 ? remedy : 'references';
  reader.fail(
    UnacceptableItemError,
    'unresolved-reference',
    `tag ${tag} refers to other data: add ${remedy}() of @cborkit/${source} to the codec`,
  );
}
