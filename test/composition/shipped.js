// Every extension that we ship, some in several forms.
import { deterministic } from '@cborkit/deterministic';
import { jit } from '@cborkit/jit';
import * as mapping from '@cborkit/mapping';
import { cose } from '@cborkit/preset-cose';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { dcbor } from '@cborkit/preset-dcbor';
import { kubernetes } from '@cborkit/preset-kubernetes';
import { ctap2 } from '@cborkit/preset-webauthn';
import { records } from '@cborkit/records';
import { sharedValues, stringRefs } from '@cborkit/references';
import { simpleValues } from '@cborkit/simple-values';
import { strictFloat } from '@cborkit/strict-float';
import * as tags from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';

const unchanged = (_, value) => value;

export const shipped = {
  standardTags: tags.standardTags,
  dates: () => tags.dates({ encodeAs: 'date-time', precision: 'milliseconds' }),
  bignums: tags.bignums,
  decimals: tags.decimals,
  decimalsAsNumbers: tags.decimalsAsNumbers,
  bigFloats: tags.bigFloats,
  embeddedCbor: tags.embeddedCbor,
  uris: tags.uris,
  uuids: tags.uuids,
  typedArrays: tags.typedArrays,
  sets: tags.sets,
  explicitMaps: () => tags.explicitMaps({ tagged: 'always' }),
  selfDescribed: () => tags.selfDescribed({ prefix: true }),
  restrictTags: () => tags.restrictTags({ refuse: [1, 259] }),
  errors: tags.errors,
  regExps: tags.regExps,
  rationals: tags.rationals,
  ipAddresses: tags.ipAddresses,
  textTags: () => textTags({ encodeBytesAs: 'base64' }),
  'textTags, strings as bytes': () => textTags({ stringsAsBytes: true, decodeAs: 'string' }),
  'textTags, bytes as strings': () => textTags({ encodeBytesAs: 'base16', decodeAs: 'string' }),
  strictFloat: () => strictFloat({ nan: 'refuse' }),
  'strictFloat, encodeWidth': () => strictFloat({ encodeWidth: 64 }),
  'strictFloat, decodeWidth': () => strictFloat({ decodeWidth: 32 }),
  simpleValues: () => simpleValues({ reject: [23], analogs: { 16: 'sixteen' } }),
  deterministic,
  'deterministic, length-first': () => deterministic({ keyOrder: 'length-first' }),
  'deterministic, any order': () => deterministic({ keyOrder: 'any' }),
  jit: () => jit({ threshold: 1 }),
  useToJSON: mapping.useToJSON,
  instancesAsMaps: mapping.instancesAsMaps,
  replacer: () => mapping.replacer(unchanged),
  reviver: () => mapping.reviver(unchanged),
  renameKeys: () => mapping.renameKeys({ name: 'n', list: 'items' }),
  mapsAsPairs: mapping.mapsAsPairs,
  sharedValues,
  stringRefs,
  records,
  cose,
  ctap2: () => ctap2({ strict: true }),
  dagCbor,
  dcbor,
  kubernetes,
};
