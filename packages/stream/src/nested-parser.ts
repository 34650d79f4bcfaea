import {
  type Config,
  MalformedError,
  type Reader,
  type ReadItem,
  TypeMismatchError,
  UnacceptableItemError,
} from '@cborkit/core';
import { headSize, Initial, locate, Major, nextMajor, seek } from '@cborkit/core/kit';
import { type Kind, kindOf, lookBack, readRaw, skipItem } from '@cborkit/raw';
import { Level } from './level.js';
import { type Decoding, type End, end, type More, more, Parser } from './parser.js';
import { copyOf } from './state.js';

/** The head of what was entered. `length` counts elements or entries, and is `undefined` if indefinite. */
export type Entered =
  { kind: 'array' | 'map'; length: number | undefined } | { kind: 'tag'; tag: number | bigint };

const spansItems = (config: Config) => config.facet(lookBack).some(({ scope }) => scope === 'sequence');

function failPart(reader: Reader, tag: number | bigint): never {
  reader.fail(
    UnacceptableItemError,
    'needs-whole-item',
    `tag ${tag} cannot be read in parts: read the whole item`,
  );
}

/** The configuration for the parts of an entered item. It refuses the tags that lean on the other parts. */
function forParts(config: Config): Config {
  const tags: unknown[] = config
    .facet(lookBack)
    .flatMap((given) => (Object.hasOwn(given, 'tags') && given.tags) || []);
  const checkTag = (tag: number | bigint, reader: Reader) => {
    if (tags.includes(tag)) failPart(reader, tag);
    config.read.checkTag?.(tag, reader);
  };
  return tags.length ? { ...config, read: { ...config.read, checkTag } } : config;
}

/** A parser that can also go inside an item, so that the item is never held whole. */
export class NestedParser extends Parser {
  inside: Level | undefined;
  readonly #partConfigs = new WeakMap<Config, Config>();

  /** Whether a skip has stopped inside an item, where nothing else can be read. */
  get isMidItem(): boolean {
    return this.dropped > 0;
  }

  /** Whether no item follows, in the stream or in what was entered. */
  override atEnd(): boolean | More {
    const { inside, backlog } = this;
    if (!inside) return super.atEnd();
    if (inside.count >= 0) return inside.index === inside.count;
    if (!this.isReady()) return more;
    return backlog.bytes[backlog.position] === Initial.Break && !inside.isValueDue;
  }

  override item<Value>(decoding: Decoding<Value>): Value | More {
    const value = super.item(decoding);
    if (value !== more) this.#passed(value);
    return value;
  }

  /** Passes the next item, and lets go of its bytes on the way, unless later items may lean on it. */
  skipNext(config: Config): undefined | More | End {
    if (spansItems(config)) return this.next({ config, read: skipItem }) as undefined | More | End;
    const atEnd = !this.isMidItem && this.atEnd();
    if (atEnd) return atEnd === more ? more : end;
    const { backlog, scanner } = this;
    const isWhole = this.scan(config);
    const passed = Math.min(scanner.size - this.dropped, backlog.available);
    this.consumeTo(backlog.position + passed);
    this.dropped = isWhole ? 0 : this.dropped + passed;
    return isWhole ? void this.#passed() : this.want(scanner.minimum - this.dropped - backlog.available);
  }

  peekKind(config: Config): Kind | More | undefined {
    const atEnd = this.atEnd();
    if (atEnd) return atEnd === more ? more : undefined;
    return this.#head(config, (reader) => kindOf(reader.input, reader.offset));
  }

  /** Enters an item of the given major type; with none, an array, a map or a tag. */
  enter(config: Config, wanted?: number): Entered | More | End {
    const atEnd = this.atEnd();
    if (atEnd) return atEnd === more ? more : end;
    return this.#head(config, (reader): Entered => {
      const { context } = reader;
      if (wanted === undefined && nextMajor(reader) === Major.Tag) {
        const tag = reader.tag();
        const entry = config.tags.get(tag);
        if (entry?.read && spansItems(config)) failPart(reader, tag);
        if (entry?.context) context[entry.context] = tag;
        reader.enter();
        this.inside = new Level(this.inside, Major.Tag, 1, context);
        return { kind: 'tag', tag };
      }
      const length = wanted === undefined ? readContainerHead(reader) : reader.expect(wanted);
      const { major } = reader;
      if (major > Major.Text) reader.enter();
      this.inside = new Level(
        this.inside,
        major,
        length < 0 ? -1 : major === Major.Map ? length * 2 : length,
        context,
      );
      this.inside.chunkStart = reader.origin + reader.start;
      if (major < Major.Array) this.inside.owed = Math.max(length, 0);
      return { kind: major === Major.Map ? 'map' : 'array', length: length < 0 ? undefined : length };
    });
  }

  /** A view of the next bytes of the string that was entered. It never spans two chunks. */
  piece(config: Config): Uint8Array | More | End {
    const level = this.inside as Level;
    while (!level.owed) {
      const atEnd = level.count >= 0 || this.atEnd();
      if (atEnd) return atEnd === more ? more : end;
      const length = this.#head(config, (reader) => {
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
      const result = level.major < Major.Array ? this.piece(config) : this.skipNext(config);
      if (result === more) return more;
      if (result !== end) continue;
      if (level.count < 0) this.backlog.position++;
      this.inside = level.outer;
      this.#passed();
    }
    return undefined;
  }

  /** Runs `read`, which reads no whole item, over the bytes at hand, and consumes what it reads. */
  step<Value>(config: Config, read: ReadItem<Value>): Value {
    const reader = this.readerAt(config);
    const value = locate(reader, this.placed(read));
    // A scan that was given up must not go on from another place.
    if (reader.offset !== this.backlog.position) this.isScanning = false;
    this.consumeTo(reader.offset);
    return value;
  }

  protected override isRepeatable(decoding: Decoding<unknown>): boolean {
    if (decoding.read !== readRaw) return super.isRepeatable(decoding);
    const { read, facet } = decoding.config;
    return !read.item && !read.string && !facet(lookBack).length;
  }

  protected override placed<Value>(read: ReadItem<Value>): ReadItem<Value> {
    const { inside } = this;
    if (!inside) return read;
    return (reader) => {
      try {
        return read(reader);
      } catch (error) {
        for (const key of inside.path().reverse()) reader.under(key, error);
        throw error;
      }
    };
  }

  protected override readerAt(config: Config): Reader {
    const { inside } = this;
    if (inside && !this.#partConfigs.has(config)) this.#partConfigs.set(config, forParts(config));
    const reader = super.readerAt((inside && this.#partConfigs.get(config)) || config);
    reader.context = copyOf(inside?.context);
    if (inside) seek(reader, reader.offset, inside.depth);
    return reader;
  }

  /** Runs `read` once the next head is whole or known to be bad. */
  #head<Value>(config: Config, read: ReadItem<Value>): Value | More {
    const { bytes, position, available } = this.backlog;
    const isCut = !available || headSize(bytes[position]) > available;
    return isCut && !this.isLast ? this.want(1) : this.step(config, read);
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
  if (reader.major !== Major.Array && reader.major !== Major.Map) {
    reader.fail(TypeMismatchError, 'type-mismatch', 'expected an array, a map or a tag');
  }
  return length;
}
