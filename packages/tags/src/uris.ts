import { checkOptions, type Extension, type Reader, Tagged, type Writer } from '@cborkit/core';
import { builtinMappings } from './classes.js';
import { failContent, failValue } from './content.js';
import { asUriReference } from './uri-syntax.js';

export interface UriOptions {
  /** An absolute URI decodes as a `URL`, which normalises it (the default), or as a `Tagged` of its text. */
  decodeAs?: 'url' | 'tagged';
  /** Writes the text of a `URL` as it is, and reads such text where RFC 3986 forbids it. Default: false. */
  lenient?: boolean;
}

/** A `URL` with its private fields. */
const urlCost = 512;

/** `URL` takes quadratic time over an international host name, and no real name is nearly this long. */
const longHost = /^(http|ws|ftp|file)s?:[/\\]*[^/?#]{1024}/i;

/**
 * Tag 32: a `URL`. A valid URI that a `URL` cannot hold, such as a relative one, stays a `Tagged`.
 * @param options What a URI decodes as, and how strictly its text is checked.
 * @example
 * const codec = createCodec({ extensions: [uris()] });
 * codec.decode(codec.encode(new URL('https://example.com/'))); // a URL
 */
export function uris(options: UriOptions = {}): Extension {
  const { decodeAs = 'url', lenient = false } = checkOptions('uris', options, {
    decodeAs: ['url', 'tagged'],
    lenient: [true, false],
  });
  const Url = globalThis.URL as typeof URL | undefined;
  const parse = (text: string) => {
    try {
      // Asking first is much faster than catching, where the runtime offers it.
      if (Url && !longHost.test(text) && Url.canParse?.(text) !== false) return new Url(text);
    } catch {}
  };
  // A partial stand-in, such as React Native's, would change the text, so it makes no values.
  const makesUrls = decodeAs === 'url' && parse('A://b/c/..')?.href === 'a://b/';
  const read = (reader: Reader) => {
    const text = reader.text();
    // An escape takes three characters for one, and the text is copied.
    reader.charge(urlCost + text.length * 6);
    const uri = asUriReference(text);
    if (uri !== text && !(lenient && uri)) failContent(reader, 32, 'not a URI');
    return (makesUrls && parse(text)) || new Tagged(32, text);
  };
  const write = ({ href }: URL, writer: Writer) => {
    const uri = asUriReference(href) ?? failValue('not a URI');
    writer.tagged(32, lenient ? href : uri);
  };
  return {
    name: 'uris',
    settings: { decodeAs, lenient },
    tags: [{ tag: 32, read }],
    types: Url ? builtinMappings(Url, write) : [],
  };
}
