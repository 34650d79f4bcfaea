// Codecs with extensions, and the libraries made for the same protocols.
import { cborkit, single } from './codecs.js';
import type { Contender } from './contender.js';

function countNothing(): void {}

export const plugins: Record<string, Contender> = {
  'with-plugins': single(async () => {
    const { textTags } = await import('@cborkit/text-tags');
    const { strictFloat } = await import('@cborkit/strict-float');
    const { simpleValues } = await import('@cborkit/simple-values');
    const { cborToJson, jsonToCbor } = await import('@cborkit/json');
    const codec = await cborkit({
      extensions: [textTags({ encodeBytesAs: 'base64' }), strictFloat(), simpleValues({ reject: [23] })],
    });
    // The bridge is no extension: it takes part by having run on this codec.
    cborToJson(jsonToCbor('{"list":[1,2.5,"text",null]}', { codec }), { codec });
    return codec;
  }),
};

/** These change or add to the core's own code, so each has a process apart from the plain codec's. */
export const variants: Record<string, Contender> = {
  jit: single(async () => cborkit({ extensions: [(await import('@cborkit/jit')).jit()] })),
  // No option stops the counting. The compiler drops the calls to an empty method, and their arithmetic.
  uncounted: single(async () => {
    const { Reader } = await import('@cborkit/core');
    // Only once, since each change to a prototype throws compiled code away.
    if (Reader.prototype.charge !== countNothing) Reader.prototype.charge = countNothing;
    return cborkit();
  }),
};

export const deterministic: Record<string, Contender> = {
  cborkit: single(async () =>
    cborkit({ extensions: [(await import('@cborkit/deterministic')).deterministic()] }),
  ),
};

export const dagCbor: Record<string, Contender> = {
  cborkit: single(async () =>
    cborkit({ extensions: [(await import('@cborkit/preset-dag-cbor')).dagCbor()] }),
  ),
  '@ipld/dag-cbor': single(() => import('@ipld/dag-cbor')),
  '@atcute/cbor': single(() => import('@atcute/cbor')),
};
