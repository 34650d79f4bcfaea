import { InvalidError, type Reader, UnacceptableItemError } from '@cborkit/core';
import { headSize, kindOfInitial, narrow } from '@cborkit/core/kit';
import * as s from '@cborkit/schema';
import { own } from './own.js';
import { plain } from './plain.js';
import type { Problem } from './rules.js';

/** A map key, or the identifier of an algorithm, a curve or a key type. */
export type Label = number | bigint | string;

export const isLabel = (value: unknown): value is Label =>
  typeof value === 'string' || typeof value === 'bigint' || Number.isSafeInteger(value);

/** A label as it decodes, so that `1n` and `1` compare as equal. */
export const normalLabel = <Given>(label: Given): Given | number =>
  typeof label === 'bigint' ? (narrow(label) as Given | number) : label;

/** A label for a message. Text comes from the input, so only its start is shown. */
export const showLabel = (label: Label): string =>
  typeof label === 'string' ? JSON.stringify(label.slice(0, 40)) : `${label}`;

export const integerOrText = (): s.Schema<Label> => s.union([s.anyInt(), s.text()]);

export const label = (): s.Schema<Label> => plain(integerOrText(), 'an integer or text', isLabel);

export const labelList = (min: number): s.Schema<Label[]> => s.array(label(), { min }) as s.Schema<Label[]>;

/** A field that may be absent, under an integer label. */
export const optionalAt = <Output, Input>(key: number, schema: s.Schema<Output, Input>) =>
  s.field(schema, { key, optional: true });

const labelRule = 'a label must be an integer or text';

/** Bytes are here because `textTags()` may read them as text, and because a bignum holds them. */
const labelKinds = ['uint', 'nint', 'text', 'bytes'];

/** The kind of the key at `reader.start`, inside any tags. Once it is a number, 7.0 cannot be told from 7. */
function keyKind({ input, start }: Reader): string {
  let at = start;
  while (kindOfInitial(input[at]) === 'tag') at += headSize(input[at]);
  return kindOfInitial(input[at]);
}

/** The entries that have no field of their own. Each key is judged as it was sent, before its value is read. */
export const others = () =>
  s.rest(
    s.custom({
      expected: 'any item',
      test: () => true,
      bind: (codec) => ({
        read(reader) {
          if (!labelKinds.includes(keyKind(reader))) reader.fail(InvalidError, 'bad-label', labelRule);
          return reader.value();
        },
        write: s.bind(
          plain(s.any(), 'any item', () => true),
          codec,
        ).write,
      }),
    }),
  );

/** A bucket of headers whose float label is a `bad-label` even when the codec refuses such a key first. */
export const withLabelErrors = <Value>(bucket: s.Schema<Value>, kind: 'bytes' | 'map'): s.Schema<Value> =>
  s.custom<Value>({
    expected: 'an object',
    kinds: [kind],
    test: (value) => typeof value === 'object' && value !== null,
    check: (value) => bucket['~standard'].validate(value).issues?.[0],
    bind(codec) {
      const { read, write } = s.bind(bucket, codec);
      return {
        read(reader) {
          try {
            return read(reader);
          } catch (cause) {
            const isFloatKey =
              cause instanceof UnacceptableItemError &&
              cause.code === 'key-type' &&
              keyKind(reader) === 'float';
            throw isFloatKey ? new InvalidError(labelRule, { code: 'bad-label', cause }) : cause;
          }
        },
        write,
      };
    },
  });

/** RFC 9052 section 1.5: labels are integers or text. */
export function labelProblem(map: { others?: ReadonlyMap<unknown, unknown> }): Problem | undefined {
  const others = own(map, 'others');
  if (!(others instanceof Map)) return undefined;
  for (const key of others.keys()) if (!isLabel(key)) return ['bad-label', labelRule];
}
