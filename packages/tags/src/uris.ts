import { checkOptions, type Extension, type Reader, Tagged, type Writer } from '@cborkit/core';
import { foreignName } from './classes.js';
import { failContent, failValue } from './content.js';
import { escapeStrays, isUriReference } from './uri-syntax.js';

export interface UriOptions {
  /** An absolute URI decodes as a `URL`, which normalises it (the default), or as a `Tagged` of its text. */
  decodeAs?: 'url' | 'tagged';
  /** Writes the text of a `URL` as it is, and reads such text where RFC 3986 forbids it. Default: false. */
  lenient?: boolean;
}

const isForeignUrl = (value: unknown) => foreignName(value) === 'URL';

const urlCost = 512;

const absolute = /^[a-z][a-z\d+.-]*:[ -~]*$/i;
/** `URL` takes quadratic time over an international host name, and no real name is nearly this long. */
const longHost = /^(?:https?|wss?|ftp|file):[/\\]*(?:[^/\\?#]*@)?[^/\\?#@]{1024}/i;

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
      if (Url && absolute.test(text) && !longHost.test(text) && Url.canParse?.(text) !== false)
        return new Url(text);
    } catch {}
  };
  // A partial stand-in, such as React Native's, would change the text, so it makes no values.
  const makesUrls = decodeAs !== 'tagged' && parse('A://b/c/../d')?.href === 'a://b/d';
  const isValid = (text: string) => isUriReference(text) || (lenient && parse(text)?.href === text);
  const read = (reader: Reader) => {
    const text = reader.text();
    if (!isValid(text)) failContent(reader, 32, 'not a URI');
    reader.charge(urlCost + text.length * 2);
    return (makesUrls && parse(text)) || new Tagged(32, text);
  };
  const write = ({ href }: URL, writer: Writer) => {
    const text = isValid(href) ? href : escapeStrays(href);
    writer.tagged(32, isValid(text) ? text : failValue('the URL is no URI'));
  };
  return {
    name: 'uris',
    settings: { decodeAs, lenient },
    tags: [{ tag: 32, read }],
    types: [
      ...(Url?.prototype ? [{ class: Url, write }] : []),
      { test: isForeignUrl, sees: 'instances', write },
    ],
  };
}
