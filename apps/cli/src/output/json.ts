import type { Codec, Extension, ItemDecoder } from '@cborkit/core';
import { lookAhead, wrapRead } from '@cborkit/core/kit';
import { jsonDecoder, jsonForms } from '@cborkit/json';
import { Failure } from '../failure.js';
import type { Flags } from '../flags.js';

const linkTag = 42;
// A CID's text is built a character at a time.
const costPerByte = 64;

/** Has the JSON bridge print a link as DAG-JSON does: `{"/": "bafy..."}`. */
const linksAsCids: Extension = {
  name: '--cids',
  provides: [
    jsonForms.of((reader, json) => {
      if (lookAhead(reader, () => reader.head()) !== linkTag) return false;
      const link = lookAhead(reader, () => reader.value()) as { bytes: Uint8Array };
      lookAhead(reader, () => reader.charge(link.bytes.length * costPerByte));
      reader.context.cid = `${link}`;
      reader.tag();
      json.object(['/']);
      reader.context.cid = undefined;
      return true;
    }),
    wrapRead({
      bytes: (next) => (reader) => {
        const bytes = next(reader);
        return reader.context.cid ?? bytes;
      },
    }),
  ],
};

/** Decodes items as JSON texts, as the options say. */
export function jsonOutput(codec: Codec, flags: Flags, indent: number): ItemDecoder<string> {
  if (flags.cids && flags.preset !== 'dag-cbor') throw new Failure('usage', '--cids needs --preset dag-cbor');
  return jsonDecoder({
    codec: flags.cids ? codec.extend({ extensions: linksAsCids }) : codec,
    strict: flags.strict,
    indent,
  });
}
