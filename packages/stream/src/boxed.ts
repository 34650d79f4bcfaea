import { decoderFor, EncodeError, encoderFor, type ItemDecoder, type ItemEncoder } from '@cborkit/core';
import { decoderOf, encoderOf } from './options.js';

/** An item of a `boxed` codec. */
export interface Boxed<Value = unknown> {
  value: Value;
}

/**
 * A codec like the one given, whose values travel as `{ value }`. A Node stream in object mode needs this,
 * because it takes a bare `null` for its end.
 *
 * @param codec A codec or a bound schema. Default: the core with no extensions.
 * @example
 * const items = Duplex.fromWeb(decoderStream(boxed()), { objectMode: true });
 * for await (const { value } of socket.pipe(items)) console.log(value);
 */
export function boxed<Output = unknown, Input = Output>(
  codec?: ItemDecoder<Output> & ItemEncoder<Input>,
): ItemDecoder<Boxed<Output>> & ItemEncoder<Boxed<Input>>;
export function boxed<Output>(decoder: ItemDecoder<Output>): ItemDecoder<Boxed<Output>>;
export function boxed<Input>(encoder: ItemEncoder<Input>): ItemEncoder<Boxed<Input>>;
export function boxed(codec?: Partial<ItemDecoder & ItemEncoder>): Partial<ItemDecoder & ItemEncoder<Boxed>> {
  const isEncoder = typeof codec?.write === 'function';
  const isDecoder = typeof codec?.read === 'function';
  return Object.freeze({
    ...((isDecoder || !isEncoder) && boxingDecoder(decoderOf(codec as ItemDecoder))),
    ...((isEncoder || !isDecoder) && unboxingEncoder(encoderOf(codec as ItemEncoder))),
  });
}

const boxingDecoder = ({ config, read }: ItemDecoder) =>
  decoderFor(config, (reader) => ({ value: read(reader) }));

const unboxingEncoder = ({ config, write }: ItemEncoder) =>
  encoderFor<Boxed>(config, (box, writer) => {
    if (!Object.hasOwn(Object(box), 'value')) writer.fail(EncodeError, 'not-boxed', 'expected { value }');
    write(box.value, writer);
  });
