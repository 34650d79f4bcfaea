import { existsSync, readFileSync } from 'node:fs';
import { fromHex, orError, toHex } from '../items.js';
import { toItem, toValue } from '../js-values.js';
import { MissingPeer } from './missing.js';

function versionOf(name) {
  const manifest = new URL(`../../../node_modules/${name}/package.json`, import.meta.url);
  if (!existsSync(manifest)) throw new MissingPeer('run npm install');
  return JSON.parse(readFileSync(manifest, 'utf8')).version;
}

const exchangeWith = (model, decode, encoders) => (requests) =>
  requests.map(({ item, hex }) => {
    const reply = { read: orError(() => toItem(decode(fromHex(hex)), model)) };
    for (const [mode, encode] of Object.entries(encoders)) {
      reply[mode] = orError(() => toHex(encode(toValue(item, model))));
    }
    return reply;
  });

export const cborg = {
  name: 'cborg',
  async start() {
    const version = versionOf('cborg');
    const { decode, encode, rfc8949EncodeOptions, Tagged } = await import('cborg');
    const taglib = await import('cborg/taglib');
    const model = {
      tag: (number, content) => new Tagged(number, content),
      describe: (value, inner) => ['tag', `${value.tag}`, inner(value.value)],
    };
    const known = { 1: taglib.dateDecoder, 2: taglib.bigIntDecoder, 3: taglib.bigNegIntDecoder };
    // cborg wants a decoder for each tag that it meets.
    const tags = new Proxy(known, {
      get: (_, tag) => known[tag] ?? ((content) => ({ __proto__: Tagged.prototype, tag, value: content() })),
    });
    const typeEncoders = { bigint: taglib.bigIntEncoder, Date: taglib.dateEncoder };
    const exchange = exchangeWith(model, (bytes) => decode(bytes, { useMaps: true, tags }), {
      written: (value) => encode(value, { typeEncoders }),
      bytewise: (value) => encode(value, { ...rfc8949EncodeOptions, typeEncoders }),
    });
    return { version, exchange };
  },
};

export const cborX = {
  name: 'cbor-x',
  async start() {
    const version = versionOf('cbor-x');
    const { Encoder, Tag } = await import('cbor-x');
    const model = {
      tag: (number, content) => new Tag(content, number),
      describe: (value, inner) => ['tag', `${value.tag}`, inner(value.value)],
    };
    // The options that make it write plain CBOR, with none of its own tags.
    const codec = new Encoder({
      useRecords: false,
      variableMapSize: true,
      mapsAsObjects: false,
      tagUint8Array: false,
    });
    const exchange = exchangeWith(model, (bytes) => codec.decode(bytes), {
      written: (value) => codec.encode(value),
    });
    return { version, exchange };
  },
};
