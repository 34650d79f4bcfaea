import type { Extension, Reader, Writer } from '@cborkit/core';
import { builtinMappings } from '../classes.js';
import { failContent, readParts, writeParts } from '../content.js';
import { withGenericObjects } from './generic.js';

/**
 * A `RegExp`: written in tag 21066, and read from that, from tag 35 and from tag 27.
 * Running a pattern that a stranger sent can take exponential time.
 * @example
 * const codec = createCodec({ extensions: [regExps()] });
 * codec.decode(codec.encode(/a+/gi)); // /a+/gi
 */
export function regExps(): Extension[] {
  const tags = [
    { tag: 35, read: readPattern },
    { tag: 21066, read: readWithFlags },
  ];
  return withGenericObjects({ name: 'regExps', tags, types: builtinMappings(RegExp, write) }, build);
}

function write({ source, flags }: RegExp, writer: Writer): void {
  writeParts(writer, 21066, flags ? [source, flags] : [source], (part) => writer.plainText(part));
}

const readPattern = (reader: Reader) => compile(reader, 35, [reader.text()]);

const readWithFlags = (reader: Reader) =>
  compile(
    reader,
    21066,
    readParts(reader, 21066, 1, 2, () => reader.text()),
  );

function build([name, ...parts]: unknown[], reader: Reader): RegExp | undefined {
  if (name !== 'RegExp') return undefined;
  if (parts.length && parts.length < 3 && parts.every((part) => typeof part === 'string'))
    return compile(reader, 27, parts);
  failContent(reader, 27, 'expected a pattern and flags');
}

function compile(reader: Reader, tag: number, [source, flags = '']: string[]): RegExp {
  reader.charge(costOf(source, flags));
  try {
    return new RegExp(source, flags);
  } catch {
    failContent(reader, tag, 'not a regular expression');
  }
}

/**
 * The memory budget also bounds the work of parsing. In Unicode mode the engine spells out each class,
 * which takes up to 0.3 ms for a few bytes of pattern, and 30 ms for a set of emoji sequences.
 */
function costOf(source: string, flags: string): number {
  const size = source.length * (16 + source.length / 20);
  if (size > 1e9 || !/[uv]/.test(flags)) return size;
  const count = (pattern: RegExp) => source.match(pattern)?.length ?? 0;
  return size + count(/\\[pPSWD]|\[/g) * 1e6 + (flags.includes('v') ? count(/\{(RGI|Basic)_/g) * 1e8 : 0);
}
