import { checkOptions, type Extension } from '@cborkit/core';

export interface SelfDescribedOptions {
  /** Whether each encoded item starts with `d9d9f7`. Default: false. */
  prefix?: boolean;
}

/** Tag 55799, which marks bytes as CBOR. It reads as its content. */
export function selfDescribed(options: SelfDescribedOptions = {}): Extension {
  checkOptions('selfDescribed', options, { prefix: [true, false] });
  return {
    name: 'selfDescribed',
    // A tag with no reader is transparent to schemas too.
    tags: [{ tag: 55799, context: 'selfDescribed' }],
    write: options.prefix ? { prefix: (writer) => writer.tag(55799) } : {},
  };
}
