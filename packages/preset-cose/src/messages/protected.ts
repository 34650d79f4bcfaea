import { asBytes, type CborError, compareBytes, createCodec, EncodeError } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import * as s from '@cborkit/schema';
import { refuse } from '../rules.js';
import {
  type HeaderParameters,
  headerParameters,
  type Layer,
  labelsOf,
  type ProtectedHeaders,
} from './headers.js';

let fixed: s.BoundSchema<HeaderParameters> | undefined;

/** The bytes that are signed must not depend on the codec that later writes the message, so they have their own. */
function withFixedCodec<Result>(step: (codec: s.BoundSchema<HeaderParameters>) => Result): Result {
  fixed ??= s.bind(headerParameters(), createCodec({ extensions: deterministic({ check: false }) }));
  try {
    return step(fixed);
  } catch (cause) {
    const { message, code } = cause as CborError;
    throw new EncodeError(`protected headers: ${message}`, { code, cause });
  }
}

const scalarKind = (value: unknown) =>
  asBytes(value) ? 'bytes' : ['string', 'number', 'boolean'].find((kind) => kind === typeof value);

/** Headers for comparing with `peer`, less the unknown values that an extension may have decoded otherwise. */
function outline({ others, ...named }: HeaderParameters, peer: HeaderParameters): HeaderParameters {
  const entries = Array.from(others ?? [], ([label, value]) => {
    const isComparable = scalarKind(value) && scalarKind(value) === scalarKind(peer.others?.get(label));
    return [label, isComparable ? value : null] as const;
  });
  return { ...named, others: new Map(entries) };
}

/** The content of the protected bucket on the wire. */
function protectedBytes(given: ProtectedHeaders): Uint8Array {
  if (given?.bytes === undefined) {
    const encoded = withFixedCodec((codec) => codec.encode(given));
    return labelsOf(given).length ? encoded : new Uint8Array();
  }
  const { bytes, ...headers } = given;
  const isStale = withFixedCodec((codec) => {
    const original = asBytes(bytes)?.length === 0 ? {} : codec.decode(bytes);
    return compareBytes(codec.encode(outline(headers, original)), codec.encode(outline(original, headers)));
  });
  if (isStale) {
    refuse(EncodeError, ['stale-protected', 'the protected headers differ from their bytes: remove bytes']);
  }
  return bytes;
}

/** The bucket as signatures cover it: an empty map counts as no bytes (RFC 9052 sections 3 and 4.4). */
export function coveredBytes({ protected: headers = {} }: Layer): Uint8Array {
  const bytes = protectedBytes(headers);
  return labelsOf(headers).length ? bytes : new Uint8Array();
}

/** A byte string that is empty or holds a map. It is read under the codec's limits and policies. */
export const protectedHeaders = (): s.Schema<ProtectedHeaders> =>
  s.custom<ProtectedHeaders>({
    expected: 'protected headers',
    kinds: ['bytes'],
    test: (value) => typeof value === 'object' && value !== null,
    bind(codec) {
      const { read } = s.bind(s.union([s.bytes(0), s.embedded(s.withBytes(headerParameters()))]), codec);
      return {
        read(reader) {
          const bucket = read(reader);
          return 'value' in bucket ? { ...bucket.value, bytes: bucket.bytes } : { bytes: bucket };
        },
        write: (headers, writer) => writer.plainBytes(protectedBytes(headers)),
      };
    },
  });
