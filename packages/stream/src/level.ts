import { Major } from '@cborkit/core/kit';

/** An array, map, tag or string that has been entered, and how far it has been read. */
export class Level {
  readonly depth: number;
  /** How many items have been read, keys and values both counted. */
  index = 0;
  /** In a map, the key of the value that is due, if it was decoded. */
  key: unknown;
  /** In a string, the bytes left of the current chunk. */
  owed = 0;
  /** In a string, the offset in the stream of the current chunk's head. */
  chunkStart = 0;

  constructor(
    readonly outer: Level | undefined,
    readonly major: number,
    /** How many items it holds, or -1 if a break ends it. */
    readonly count: number,
    /** What the enclosing tags have set. */
    readonly context: Record<string, unknown>,
  ) {
    this.depth = (outer?.depth ?? 0) + 1;
  }

  get isValueDue(): boolean {
    return this.major === Major.Map && this.index % 2 === 1;
  }

  /** The keys and indexes that lead to the next item. */
  path(): unknown[] {
    const path = [];
    for (let level: Level | undefined = this; level; level = level.outer) {
      if (level.major === Major.Array) path.push(level.index);
      else if (level.isValueDue) path.push(level.key);
    }
    return path.reverse();
  }
}
