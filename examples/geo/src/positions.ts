import { checkOptions, defineTag, type Extension } from '@cborkit/core';

/** A place on Earth, in degrees. */
export class Position {
  constructor(
    readonly latitude: number,
    readonly longitude: number,
  ) {}
}

export interface PositionOptions {
  /** Rounds what is written to this many decimals, from 0 to 9. */
  decimals?: number;
}

// Not registered: a real extension asks IANA for its number.
const positionTag = 60_000;

const isWithin = (value: unknown, limit: number) => typeof value === 'number' && Math.abs(value) <= limit;

function checked(pair: unknown): [number, number] {
  if (Array.isArray(pair) && pair.length === 2 && isWithin(pair[0], 90) && isWithin(pair[1], 180)) {
    return [pair[0], pair[1]];
  }
  throw new RangeError('expected a latitude and a longitude in degrees');
}

/** Writes and reads a `Position` as a tagged pair of numbers. */
export function positions(options: PositionOptions = {}): Extension {
  const { decimals } = checkOptions('positions', options, { decimals: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] });
  const round = (degrees: number) => (decimals === undefined ? degrees : Number(degrees.toFixed(decimals)));
  const extension = defineTag({
    name: 'positions',
    tag: positionTag,
    class: Position,
    encode: ({ latitude, longitude }) => checked([latitude, longitude]).map(round),
    decode: (content) => new Position(...checked(content)),
  });
  // With settings, two that are made alike count as one.
  return { ...extension, settings: { decimals } };
}
