import { checkOptions, type Extension } from '@cborkit/core';
import { type BignumOptions, bignums } from './bignums.js';
import { embeddedCbor } from './embedded.js';
import { bigFloats, decimals } from './fractions.js';
import { explicitMaps, type MapOptions } from './maps.js';
import { type SelfDescribedOptions, selfDescribed } from './self-described.js';
import { sets } from './sets.js';
import { type DateOptions, dates } from './time/dates.js';
import { type TypedArrayOptions, typedArrays } from './typed-arrays.js';
import { type UriOptions, uris } from './uris.js';
import { uuids } from './uuids.js';

/** For each extension, its options, or `false` to leave it out. */
export interface StandardTagsOptions {
  dates?: DateOptions | boolean;
  bignums?: BignumOptions | boolean;
  decimals?: boolean;
  bigFloats?: boolean;
  embeddedCbor?: boolean;
  uris?: UriOptions | boolean;
  uuids?: boolean;
  typedArrays?: TypedArrayOptions | boolean;
  sets?: boolean;
  explicitMaps?: MapOptions | boolean;
  selfDescribed?: SelfDescribedOptions | boolean;
}

/**
 * The tags for dates, big numbers, embedded CBOR, URIs, UUIDs, typed arrays, sets and maps.
 * @param options For each extension, its options, or `false` to leave it out.
 * @example
 * const codec = createCodec({ extensions: [standardTags({ dates: { encodeAs: 'date-time' }, uris: false })] });
 */
export function standardTags(options: StandardTagsOptions = {}): Extension[] {
  const makers = Object.entries<(options?: object) => Extension>({
    dates,
    bignums,
    uris,
    typedArrays,
    explicitMaps,
    selfDescribed,
    decimals,
    bigFloats,
    embeddedCbor,
    uuids,
    sets,
  });
  // The first six have options, and check them themselves.
  const all = checkOptions(
    'standardTags',
    options,
    Object.fromEntries(makers.map(([name], place) => [name, place < 6 ? () => true : [true, false]])),
  );
  return makers.flatMap(([name, make]) => {
    const { [name as keyof StandardTagsOptions]: given = true } = all;
    // A part that was given no options makes way for a protocol's own.
    const yields = given === true;
    return given === false
      ? []
      : { ...make(yields ? {} : given), partOf: 'standardTags', replaceable: true, yields };
  });
}
