import { type Config, type Reader, type ReadItem, replacesDuplicate } from '@cborkit/core';
import { Cost, discard, Major, MapKeys, nextMajor } from '@cborkit/core/kit';
import { type Child, readChild } from './child.js';
import { KeyTree, keepLayout } from './key-tree.js';
import type { Node } from './node.js';
import { makeSparse, type Properties, setOwn } from './objects.js';
import { readOther } from './other.js';

// A map with more keys is a dictionary, whose keys are not worth remembering.
const maxLearned = 128;

const startsWithDigit = (name: string) => name.charCodeAt(0) <= 0x39 && name >= '0';

/** Reads a map with text keys as an object. Like a struct, it is fast while the keys come as they did before. */
export function recordReader(node: Node, readKey: ReadItem, child: Child, config: Config): ReadItem {
  const { checkKey } = config.read;
  const tree = new KeyTree(
    maxLearned * 8,
    (key) => typeof key === 'string' && !startsWithDigit(key) && !(key in Object.prototype),
  );

  function finish(
    reader: Reader,
    object: Properties,
    count: number,
    index: number,
    keys = new MapKeys(),
  ): Properties {
    let isSparse = false;
    do {
      const start = reader.offset;
      const key = (
        nextMajor(reader) === Major.Text && !config.read.key ? reader.text() : readKey(reader)
      ) as string;
      keys.check(reader, start);
      if (!isSparse && startsWithDigit(key)) {
        reader.charge(Cost.Map);
        makeSparse(object);
        isSparse = true;
      }
      // Own or inherited.
      const isTaken = key in object;
      const isRepeat = isTaken && Object.hasOwn(object, key);
      const isKept = !isRepeat || replacesDuplicate(reader, key, start);
      if (!isRepeat) keys.add(reader, key);
      try {
        if (isKept) setOwn(object, key, readChild(reader, child), isTaken);
        else discard(reader);
      } catch (error) {
        throw reader.under(key, error);
      }
    } while (reader.more(count, ++index, true));
    reader.leave();
    return object;
  }

  return function read(reader): unknown {
    if (nextMajor(reader) !== Major.Map) return readOther(reader, node, read);
    const end = reader.input.length;
    const count = reader.map();
    const object: Properties = {};
    const keys = checkKey && new MapKeys();
    let previous = tree.root;
    let index = 0;
    for (; reader.more(count, index, true); index++) {
      const start = reader.offset;
      const step = count < maxLearned && index < maxLearned && tree.after(previous, reader, end);
      if (!step) return finish(reader, object, count, index, keys);
      reader.offset = start + step.size;
      keys?.check(reader, start);
      try {
        object[step.key as string] = readChild(reader, child);
      } catch (error) {
        throw reader.under(step.key, error);
      }
      previous = step;
    }
    keepLayout(previous, object, index);
    reader.leave();
    return object;
  };
}
