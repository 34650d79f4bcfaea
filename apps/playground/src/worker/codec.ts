import { type Codec, createCodec, type Extensions } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import { type KeyTable, mapsAsPairs, renameKeys } from '@cborkit/mapping';
import { cose } from '@cborkit/preset-cose';
import { dagCbor } from '@cborkit/preset-dag-cbor';
import { dcbor } from '@cborkit/preset-dcbor';
import { kubernetes } from '@cborkit/preset-kubernetes';
import { ctap2 } from '@cborkit/preset-webauthn';
import { records } from '@cborkit/records';
import { sharedValues, stringRefs } from '@cborkit/references';
import { simpleValues } from '@cborkit/simple-values';
import { strictFloat } from '@cborkit/strict-float';
import { errors, ipAddresses, rationals, regExps, standardTags } from '@cborkit/tags';
import { textTags } from '@cborkit/text-tags';
import { type Choice, chosen, type ExtensionName } from '../catalogue.js';

const factories: Record<ExtensionName, (options?: object) => Extensions> = {
  standardTags,
  textTags,
  strictFloat,
  simpleValues,
  deterministic,
  sharedValues,
  stringRefs,
  records,
  mapsAsPairs,
  renameKeys: (table) => renameKeys(table as KeyTable),
  errors,
  regExps,
  rationals,
  ipAddresses,
  ctap2,
  cose,
  dagCbor,
  dcbor,
  kubernetes,
};

export const codecFor = (choice: Choice): Codec =>
  createCodec({ extensions: chosen(choice).map(({ name, options }) => factories[name](options)) });
