import { type Codec, TruncatedError } from '@cborkit/core';
import { jsonLinesToCborStream, jsonToCbor } from '@cborkit/json';
import { advising } from '../failure.js';
import type { Flags } from '../flags.js';
import type { Source } from './source.js';
import { sampleText } from './text.js';

export const jsonAdvice = {
  'duplicate-key': 'to keep one of the values, use --duplicate-keys first or last',
  'key-collision': 'to keep one of the values, use --duplicate-keys first or last',
};

/** Whether an input starts as a JSON array or object does, and not as CBOR or a list of hex bytes. */
export const opensAsJson = (start: Uint8Array): boolean =>
  /^\s*[[{](?!\0|\s*0x)/i.test(sampleText(start.subarray(0, 4096)));

/** The CBOR for a JSON text or for JSON Lines. They differ in whether the first line is a whole value. */
export async function* readJson(source: Source, flags: Flags, codec: Codec): AsyncGenerator<Uint8Array> {
  const options = { codec, strict: flags.strict };
  let isLines = flags.lines || /\.(jsonl|ndjson)$/i.test(source.name);
  const start = sampleText(await source.peek(1));
  try {
    try {
      const text = source.read(() => !isLines);
      for await (const items of jsonLinesToCborStream(text, { ...options, maxLineSize: 2 ** 30 })) {
        isLines = true;
        yield items;
      }
    } catch (error) {
      if (isLines || !(error instanceof TruncatedError)) throw error;
    }
    if (!isLines) yield jsonToCbor(await source.peek(Infinity), options);
  } catch (error) {
    const syntax = syntaxAdvice(`${error}`, start);
    const cut = isLines ? 'in JSON Lines, a value must end on the line where it starts' : undefined;
    throw advising(error, {
      ...jsonAdvice,
      'json-truncated': cut,
      'invalid-utf8': 'save the file as UTF-8',
      'json-syntax': syntax,
    });
  }
}

/** The likely cause of a syntax error, for the forms that are often taken for JSON. */
function syntaxAdvice(message: string, start: string): string | undefined {
  if (/^\s*```/.test(start)) return 'remove the Markdown fence';
  if (message.includes('expected the end')) {
    if (/\r[^\n]/.test(start)) return 'JSON Lines must end in LF or CRLF, not in CR alone';
    return 'several values must stand on a line each';
  }
  if (/expected a (value|key).*found '[/NI\]}]'/.test(message)) {
    return 'JSON has no comments, NaN, Infinity or trailing commas, but from-diag reads them';
  }
}
