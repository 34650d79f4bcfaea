import { type Config, MalformedError, type Reader, TypeMismatchError } from '@cborkit/core';
import { type Kind, kindOf } from '@cborkit/raw';
import { Level } from './level.js';
import { type Decoding, type More, more, Parser } from './parser.js';

/** The answer of a step at the clean end of the stream, or of what was entered. */
export const end: unique symbol = /* @__PURE__ */ Symbol('end');
export type End = typeof end;

/** The head of what was entered. `length` counts elements or entries, and is `undefined` if indefinite. */
export type Entered =
  { kind: 'array' | 'map'; length: number | undefined } | { kind: 'tag'; tag: number | bigint };

/** A parser that can also go inside an item, so that the item is never held whole. */
export class NestedParser extends Parser {
  declare inside: Level | undefined;

  /** Whether no item follows, in the stream or in what was entered. */
  atEnd(): boolean | More {
    const { inside, backlog } = this;
    if (inside && inside.count >= 0) return inside.index === inside.count;
    if (!this.isReady()) return more;
    if (!inside) return !backlog.available;
    return backlog.bytes[backlog.position] === 0xff && !inside.isValueDue;
  }

  next<Value>(decoding: Decoding<Value>): Value | More | End {
    const atEnd = this.atEnd();
    if (atEnd) return atEnd === more ? more : end;
    const value = this.item(decoding);
    if (this.inside && value !== more) this.#passed(value);
    return value;
  }

  skipNext(config: Config): undefined | More | End {
    const atEnd = !this.isMidItem && this.atEnd();
    if (atEnd) return atEnd === more ? more : end;
    if (this.skip(config) === more) return more;
    return void this.#passed();
  }

  peekKind(config: Config): Kind | More | undefined {
    const atEnd = this.atEnd();
    if (atEnd) return atEnd === more ? more : undefined;
    return this.head(config, (reader) => kindOf(reader.input, reader.offset));
  }

  /** Enters an item of the given major type; with none, an array, a map or a tag. */
  enter(config: Config, wanted?: number): Entered | More | End {
    const atEnd = this.atEnd();
    if (atEnd) return atEnd === more ? more : end;
    return this.head(config, (reader): Entered => {
      const { context } = reader;
      if (wanted === undefined && reader.peek() >> 5 === 6) {
        const tag = reader.tag();
        const name = config.tags.get(tag)?.context;
        reader.enter();
        this.inside = new Level(this.inside, 6, 1, name ? { ...context, [name]: tag } : context);
        return { kind: 'tag', tag };
      }
      const length = wanted === undefined ? readContainerHead(reader) : reader.expect(wanted);
      const { major } = reader;
      if (major > 3) reader.enter();
      this.inside = new Level(
        this.inside,
        major,
        length < 0 ? -1 : major === 5 ? length * 2 : length,
        context,
      );
      this.inside.chunkStart = reader.origin + reader.start;
      if (major < 4) this.inside.owed = Math.max(length, 0);
      return { kind: major === 5 ? 'map' : 'array', length: length < 0 ? undefined : length };
    });
  }

  /** A view of the next bytes of the string that was entered. It never spans two chunks. */
  piece(config: Config): Uint8Array | More | End {
    const level = this.inside as Level;
    while (!level.owed) {
      const atEnd = level.count >= 0 || this.atEnd();
      if (atEnd) return atEnd === more ? more : end;
      const length = this.head(config, (reader) => {
        const length = reader.head();
        if (reader.major !== level.major || length < 0) {
          reader.fail(MalformedError, 'bad-chunk', 'bad string chunk');
        }
        level.chunkStart = reader.origin + reader.start;
        return length;
      });
      if (length === more) return more;
      level.owed = length;
    }
    if (!this.isReady(level.owed)) return more;
    return this.step(config, (reader) => {
      const length = Math.min(level.owed, this.backlog.available || 1);
      reader.start = level.chunkStart - reader.origin;
      const piece = reader.slice(reader.take(length), reader.offset, true);
      level.owed -= length;
      return piece;
    });
  }

  /** Skips the rest of all that was entered below `depth`, and comes out of it. */
  leaveTo(config: Config, depth: number): undefined | More {
    for (let level = this.inside; level && level.depth > depth; level = this.inside) {
      const result = level.major < 4 ? this.piece(config) : this.skipNext(config);
      if (result === more) return more;
      if (result !== end) continue;
      if (level.count < 0) this.backlog.position++;
      this.inside = level.outer;
      this.#passed();
    }
    return undefined;
  }

  #passed(value?: unknown): void {
    const { inside } = this;
    if (!inside) return;
    inside.index++;
    inside.key = inside.isValueDue ? value : undefined;
  }
}

function readContainerHead(reader: Reader): number {
  const length = reader.head();
  if (reader.major !== 4 && reader.major !== 5) {
    reader.fail(TypeMismatchError, 'type-mismatch', 'expected an array, a map or a tag');
  }
  return length;
}
