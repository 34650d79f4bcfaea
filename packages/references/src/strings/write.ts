import { EncodeError, type Writer } from '@cborkit/core';
import { fromUtf8, Major, nextMajor, toHex } from '@cborkit/core/kit';
import { namespace, stringRef } from '../tags.js';
import { rewrite, walk } from '../walk.js';
import { isIndexed } from './length.js';

/** Puts the item at `start` in a namespace, and replaces each string that came before with its index. */
export function replaceRepeats(writer: Writer, start: number): void {
  const { write, maxDepth } = writer.config;
  rewrite(writer, start, (reader, cut) => {
    const indexes = new Map<string, number>();
    let size = 0;
    if (nextMajor(reader) < Major.Array || nextMajor(reader) === Major.Simple) return;
    writer.tag(namespace);
    reader.enter();
    walk(reader, (argument, isInKey) => {
      const { major, start } = reader;
      if (major === Major.Tag) {
        if (argument === stringRef)
          writer.fail(EncodeError, 'bad-reference', 'the value has a tag 25 of its own');
        if (argument !== namespace) return;
        // Raw bytes may hold a namespace of their own, which stays as it is.
        walk(reader);
        return true;
      }
      if ((major !== Major.Bytes && major !== Major.Text) || !isIndexed(argument, 0)) return;
      const bytes = reader.input.subarray(reader.take(argument), reader.offset);
      const text = major === Major.Text && fromUtf8(bytes);
      const name = text ? `"${text}` : major + toHex(bytes);
      const index = indexes.get(name);
      // A reference would upset the order of sorted keys, and following one takes two levels.
      if (index !== undefined && !(isInKey && write.compareKeys) && reader.depth + 2 <= maxDepth) {
        cut(start);
        writer.tag(stringRef);
        writer.head(Major.Unsigned, index);
      } else if (isIndexed(argument, size)) {
        indexes.set(name, index ?? size);
        size++;
      }
      return true;
    });
  });
}
