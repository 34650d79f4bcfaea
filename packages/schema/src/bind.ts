import {
  type Config,
  createDecoder,
  decoderFor,
  encoderFor,
  type ItemDecoder,
  type ItemEncoder,
  type ReadItem,
  type WriteItem,
} from '@cborkit/core';
import type { Copied } from './copied.js';
import type { Binder, Node, Place } from './node.js';
import { failSchema, nodeOf, refuseOptions, type Schema } from './schema.js';

/** A schema joined to a codec. It serves wherever a codec's `decode` or `encode` does. */
export interface BoundSchema<Output = unknown, Input = Output>
  extends ItemDecoder<Output>,
    ItemEncoder<Input> {}

/** Makes the functions of one node. */
export interface Backend {
  reader(node: Node, binder: Binder, place: Place): ReadItem;
  writer(node: Node, binder: Binder, place: Place): WriteItem;
}

const closures: Backend = {
  reader: (node, binder, place) => node.reader(binder, place),
  writer: (node, binder, place) => node.writer(binder, place),
};

/**
 * Prepares a schema, once, to read and write under a codec's extensions and limits.
 *
 * @param schema What each item must be.
 * @param codec The codec whose extensions and limits apply. By default there are no extensions.
 * @example
 * const points = s.bind(s.struct({ x: s.int(), y: s.int() }));
 * points.decode(points.encode({ x: 1, y: 2 })); // { x: 1, y: 2 }
 */
export function bind<Output, Input>(
  schema: Schema<Output, Input>,
  codec?: { readonly config: Config },
): BoundSchema<Copied<Output>, Input>;
export function bind<Output, Input>(
  schema: Schema<Output, Input>,
  codec?: { readonly config: Config },
): BoundSchema<Output, Input>;
export function bind(schema: Schema, codec?: { readonly config: Config }, surplus?: unknown): BoundSchema {
  refuseOptions(surplus);
  return bindWith(closures, schema, codec);
}

export function bindWith<Output, Input>(
  backend: Backend,
  schema: Schema<Output, Input>,
  codec: { readonly config: Config } = createDecoder(),
): BoundSchema<Output, Input> {
  const root = nodeOf(schema, 'bind');
  const config = codec?.config ?? failSchema('bind: expected a codec');
  const binder: Binder = {
    config,
    read: once((node, place) => backend.reader(node, binder, place)),
    write: once((node, place) => backend.writer(node, binder, place)),
  };
  return Object.freeze({
    ...decoderFor(config, binder.read(root) as ReadItem<Output>),
    ...encoderFor<Input>(config, binder.write(root)),
  });
}

/** Prepares each node once. While that goes on, a recursive schema gets a function that forwards. */
function once<Step extends (first: never, second: never) => unknown>(
  prepare: (node: Node, place: Place) => Step,
) {
  const places: Record<Place, Map<Node, Step>> = { value: new Map(), key: new Map(), content: new Map() };
  return (node: Node, place: Place = 'value'): Step => {
    const steps = places[place];
    if (!steps.has(node)) {
      steps.set(node, ((first, second) => step(first, second)) as Step);
      const step: Step = prepare(node, place);
      steps.set(node, step);
    }
    return steps.get(node) as Step;
  };
}
