import { createCodec } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { cose } from '@cborkit/preset-cose';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { dcbor } from '@cborkit/preset-dcbor';
import { kubernetes } from '@cborkit/preset-kubernetes';
import { ctap2 } from '@cborkit/preset-webauthn';
import { standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';

const maker = (extensions, options) => () => createCodec({ extensions, ...options });

/** Makers of the codecs whose output does not depend on the order of keys. */
export const sortingCodecs = {
  bytewise: maker([deterministic(), standardTags()]),
  'length-first': maker([deterministic({ keyOrder: 'length-first' }), standardTags()]),
  dagCbor: maker(dagCbor()),
  dcbor: maker(dcbor()),
  kubernetes: maker(kubernetes()),
  ctap2: maker(ctap2()),
};

export const codecs = {
  core: maker([]),
  pooled: maker([], { output: 'pooled', maxDepth: 3 }),
  standard: maker(standardTags()),
  textTags: maker(textTags({ encodeBytesAs: 'base16', decodeAs: 'string' })),
  cose: maker(cose()),
  ...sortingCodecs,
};
