import { asBytes, type CborError, compareBytes, createCodec, decode, EncodeError } from '@cborkit/core';
import { deterministic } from '@cborkit/deterministic';
import * as s from '@cborkit/schema';
import { own } from '../own.js';
import { refuse } from '../rules.js';
import { headerViews } from './header-views.js';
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
  fixed ??= s.bind(headerParameters(true), createCodec({ extensions: deterministic({ check: false }) }));
  try {
    return step(fixed);
  } catch (cause) {
    const { message, code } = cause as CborError;
    throw new EncodeError(`protected headers: ${message}`, { code, cause });
  }
}

const scalarKind = (value: unknown) =>
  asBytes(value) ? 'bytes' : ['string', 'number', 'boolean'].find((kind) => kind === typeof value);

/** A scalar, or an array of them such as a certificate chain, less what cannot be compared with `peer`. */
function comparable(value: unknown, peer: unknown, isElement = false): unknown {
  if (!isElement && Array.isArray(value) && Array.isArray(peer)) {
    return value.map((element, index) => comparable(element, peer[index], true));
  }
  // A lone certificate that became a list, or the reverse.
  if (!isElement && [value, peer].some(Array.isArray) && [value, peer].some(asBytes))
    return Array.isArray(value);
  const [kind, peerKind] = [scalarKind(value), scalarKind(peer)];
  // `textTags()` may have read bytes as a string.
  const isRespelled =
    kind !== peerKind && [kind, peerKind].every((each) => each === 'bytes' || each === 'string');
  return kind && peerKind && !isRespelled ? value : null;
}

/** Headers for comparing with `peer`, less the unknown values that an extension may have decoded otherwise. */
function outline(headers: HeaderParameters, peer: HeaderParameters): HeaderParameters {
  const entries = Array.from(own(headers, 'others') ?? [], ([label, value]) => {
    const peerValue = own(peer, 'others')?.get(label);
    return [label, comparable(value, peerValue)] as const;
  });
  return { ...headers, others: new Map(entries) };
}

/** The content of the protected bucket on the wire. */
function protectedBytes(given: ProtectedHeaders): Uint8Array {
  if (!given || own(given, 'bytes') === undefined) {
    const encoded = withFixedCodec((codec) => codec.encode(given));
    return labelsOf(given).length ? encoded : new Uint8Array();
  }
  const { bytes, ...headers } = headerViews.fold(given) as Required<ProtectedHeaders>;
  const isStale = withFixedCodec((codec) => {
    const original = asBytes(bytes)?.length === 0 ? {} : codec.decode(bytes);
    return compareBytes(codec.encode(outline(headers, original)), codec.encode(outline(original, headers)));
  });
  if (isStale) {
    refuse(EncodeError, ['stale-protected', 'the protected headers differ from their bytes: remove bytes']);
  }
  return bytes;
}

/** A lenient reading may have dropped the only parameter, so the bytes say whether the map is empty. */
const isEmpty = (headers: ProtectedHeaders, bytes: Uint8Array) =>
  !bytes.length || (!labelsOf(headers).length && !(decode(bytes) instanceof Map));

/** The bucket as signatures cover it: an empty map counts as no bytes (RFC 9052 sections 3 and 4.4). */
export function coveredBytes({ protected: headers = {} }: Layer): Uint8Array {
  const bytes = protectedBytes(headers);
  return isEmpty(headers, bytes) ? new Uint8Array() : bytes;
}

/** A byte string that is empty or holds a map. It is read under the codec's limits and policies. */
export const protectedHeaders = (lenient: boolean): s.Schema<ProtectedHeaders> =>
  s.custom<ProtectedHeaders>({
    expected: 'protected headers',
    kinds: ['bytes'],
    test: (value) => typeof value === 'object' && value !== null,
    bind(codec) {
      const { read } = s.bind(
        s.union([s.bytes(0), s.embedded(s.withBytes(headerParameters(lenient)))]),
        codec,
      );
      return {
        read(reader) {
          const bucket = read(reader);
          return ArrayBuffer.isView(bucket)
            ? { bytes: bucket }
            : Object.assign(bucket.value, { bytes: bucket.bytes });
        },
        write: (headers, writer) => writer.plainBytes(protectedBytes(headers)),
      };
    },
  });
