import { EncodeError, type Writer } from '@cborkit/core';
import { Major, type WriteWrappers } from '@cborkit/core/kit';
import { shareable, sharedRef } from '../tags.js';
import { rewrite, type Visit, walk } from '../walk.js';

interface Mark {
  readonly index: number;
  isOpen: boolean;
  isUsed: boolean;
  /** Its index among the marks that stay. */
  finalIndex: number;
}

/** The classes that are read before their content is, so that a cycle can lead back to them. */
const containers: unknown[] = [Object, Array, Map, Set];

// Whether an object comes again is not known while it is written. So every object is marked, and the
// marks that nothing refers to are taken out afterwards. Getters and hooks run only once that way.
export const writing: WriteWrappers = {
  item: (next) => (value, writer, write) => {
    const start = writer.offset;
    const marks = new Map<object, Mark>();
    writer.context.sharedValues = marks;
    next(value, writer, write);
    if (marks.size) dropUnused([...marks.values()], writer, start);
  },
  value: (next) => (value, writer) => {
    const marks = writer.context.sharedValues as Map<object, Mark> | undefined;
    if (!marks || typeof value !== 'object' || !value) return next(value, writer);
    const { isMovable } = writer;
    let mark = marks.get(value);
    if (mark) {
      mark.isUsed = true;
      if (mark.isOpen && !containers.includes(value.constructor)) writer.verify();
      writer.tag(sharedRef);
      return writer.head(Major.Unsigned, mark.index);
    }
    mark = { index: marks.size, isOpen: true, isUsed: false, finalIndex: 0 };
    // A mark's index is its place on the wire, which sorting would change.
    if (!isMovable) {
      marks.set(value, mark);
      writer.head(Major.Tag, shareable);
    }
    if (value instanceof Set && writer.config.write.compareKeys) writer.isMovable = true;
    next(value, writer);
    writer.isMovable = isMovable;
    mark.isOpen = false;
  },
};

function dropUnused(marks: Mark[], writer: Writer, start: number): void {
  rewrite(writer, start, (reader, cut) => {
    let seen = 0;
    let kept = 0;
    const failForeign = () => writer.fail(EncodeError, 'bad-reference', 'the value has its own tag 28 or 29');
    const visit: Visit = (tag) => {
      if (reader.major !== Major.Tag) return;
      if (tag === shareable) {
        const mark = marks.at(seen++) ?? failForeign();
        mark.finalIndex = kept;
        if (mark.isUsed) return void kept++;
        cut(reader.start);
        walk(reader, visit);
      } else if (tag === sharedRef) {
        const mark = marks.at(reader.head());
        if (!mark?.isUsed) return failForeign();
        cut(reader.start);
        writer.head(Major.Unsigned, mark.finalIndex);
      } else return;
      return true;
    };
    walk(reader, visit);
  });
}
