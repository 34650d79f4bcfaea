import { checkOptions, type Extension, type Reader, Tagged, type Writer } from '@cborkit/core';
import { foreignName } from './classes.js';
import { failContent } from './content.js';

export interface UriOptions {
  /** An absolute URI decodes as a `URL`, which normalises it (the default), or as a `Tagged` of its text. */
  decodeAs?: 'url' | 'tagged';
}

/** What no URI holds (RFC 3986): a character outside its set, a bad escape, or a second fragment. */
const forbidden = /[^\w\-.~:/?#[\]@!$&'()*+,;=%]|%(?![\da-fA-F]{2})|#[^#]*#/;
const scheme = /^[^/?#:]*:/;

const isForeignUrl = (value: unknown) => foreignName(value) === 'URL';
const write = (url: URL, writer: Writer) => writer.tagged(32, url.href);

/** Tag 32: a `URL`. A relative reference, which a `URL` cannot hold, stays a `Tagged`. */
export function uris(options: UriOptions = {}): Extension {
  checkOptions('uris', options, { decodeAs: ['url', 'tagged'] });
  const keepsText = options.decodeAs === 'tagged';
  const read = (reader: Reader) => {
    const text = reader.text();
    const isAbsolute = scheme.test(text);
    const url = isAbsolute ? parse(text) : undefined;
    // A `URL` leaves a few characters such as | unescaped, and what it writes must be read back.
    if ((isAbsolute && !url) || (url?.href !== text && forbidden.test(text)))
      failContent(reader, 32, 'not a URI');
    return url && !keepsText ? url : new Tagged(32, text);
  };
  return {
    name: 'uris',
    tags: [{ tag: 32, read }],
    types: [
      { class: URL, write },
      { test: isForeignUrl, sees: 'instances', write },
    ],
  };
}

function parse(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}
