import { checkOptions, type Extension, type Writer } from '@cborkit/core';

export interface SelfDescribedOptions {
  /** Whether each encoded item starts with `d9d9f7`. Default: false. */
  prefix?: boolean;
}

export const selfDescribedTag = 55799;

export const writePrefix = (writer: Writer): void => writer.tag(selfDescribedTag);

/**
 * Tag 55799, which marks bytes as CBOR. It reads as its content.
 * @param options Whether the tag is written.
 * @example
 * createCodec({ extensions: [selfDescribed({ prefix: true })] }).encode(1); // d9 d9 f7 01
 */
export function selfDescribed(options: SelfDescribedOptions = {}): Extension {
  const { prefix } = checkOptions('selfDescribed', options, { prefix: [true, false] });
  return {
    name: 'selfDescribed',
    settings: { prefix },
    replaces: true,
    // A tag with no reader is transparent to schemas too.
    tags: [{ tag: selfDescribedTag, context: 'selfDescribed' }],
    // A `false` that was asked for is a claim too, so that it cannot be overruled in silence.
    write: { prefix: prefix === false ? () => {} : prefix && writePrefix },
  };
}
