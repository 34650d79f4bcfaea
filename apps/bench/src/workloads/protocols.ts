// Real protocol messages, in the bytes that their authors sent.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, Tagged } from '@cborkit/core';
import { cborX } from '../contenders/codecs.js';
import { equal } from '../equal.js';
import { type Document, fromCbor, outside, readText, splitSequence } from './documents.js';

const filesIn = (directory: string, suffix: string) =>
  readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(suffix))
    .sort()
    .map((name) => join(directory, name));

const fromHex = (text: string) => Buffer.from(text, 'hex');

/**
 * Keeps the items that cbor-x can write back, so that there is something to compare. It refuses strings of
 * indefinite length, and turns some tags into values that it writes differently.
 */
const protocol = (name: string, folder: string, read: (directory: string) => Uint8Array[]): Document[] =>
  outside(folder, (directory) => [
    {
      name,
      async load() {
        const peer = await cborX({ name, cbor: [] });
        const survives = (item: Uint8Array) => {
          try {
            return equal(decode(peer.encode(peer.decode(new Uint8Array(item)))), decode(item));
          } catch {
            return false;
          }
        };
        return fromCbor(name, read(directory).filter(survives));
      },
    },
  ]);

/** An item, and the items that it carries in tag 24, which a reader of mdoc decodes next. */
function withEmbedded(item: Uint8Array): Uint8Array[] {
  const find = (value: unknown): Uint8Array[] => {
    if (value instanceof Tagged && value.tag === 24) return withEmbedded(value.value as Uint8Array);
    if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return [];
    return (value instanceof Map ? [...value.values()] : Object.values(value)).flatMap(find);
  };
  return [item, ...find(decode(item))];
}

export const cardanoBlocks = (directory: string) =>
  filesIn(directory, '.block').map((path) => fromHex(readText(path)));

export const cardano = protocol('cardano', 'cardano', cardanoBlocks);

export const protocols = [
  ...cardano,
  ...protocol('cardano-chunk', 'cardano', (directory) =>
    filesIn(directory, '.chunk').flatMap((path) => splitSequence(readFileSync(path))),
  ),
  ...protocol('cose', 'cose', (directory) =>
    filesIn(directory, '.json').map((path) => fromHex(JSON.parse(readText(path)).output.cbor)),
  ),
  ...protocol('webauthn', 'webauthn', (directory) =>
    readText(directory, 'attestation-objects.b64url.txt')
      .split('\n')
      .map((line) => Buffer.from(line, 'base64url')),
  ),
  ...protocol('mdoc', 'mdoc', (directory) =>
    filesIn(directory, '.cbor').flatMap((path) => withEmbedded(readFileSync(path))),
  ),
  ...protocol('senml', 'cddl/real/senml', (directory) =>
    filesIn(directory, '.cbor').map((path) => readFileSync(path)),
  ),
];
