import { toUtf8 } from '@cborkit/core/kit';
import * as s from '@cborkit/schema';
import {
  type Label,
  label,
  labelList,
  labelProblem,
  normalLabel,
  optionalAt,
  others,
  showLabel,
} from '../labels.js';
import { own } from '../own.js';
import { bytes, isBytes, plain } from '../plain.js';
import { type Problem, withRules } from '../rules.js';
import { headerViews, isContentType } from './header-views.js';

/** One bucket of header parameters (RFC 9052 section 3.1). */
export interface HeaderParameters {
  alg?: Label;
  /** The labels that a recipient must understand. */
  crit?: Label[];
  contentType?: number | string;
  kid?: Uint8Array;
  iv?: Uint8Array<ArrayBuffer>;
  partialIv?: Uint8Array;
  /** The type of the whole message (RFC 9596). Like the three below, it is a view of an entry of `others`. */
  typ?: number | string;
  /** DER certificates, in no order (RFC 9360). */
  x5bag?: readonly Uint8Array[];
  /** DER certificates, the signer's first (RFC 9360). Nothing checks that they form a chain that you trust. */
  x5chain?: readonly Uint8Array[];
  /** The hash of the signer's certificate (RFC 9360). */
  x5t?: { readonly hashAlg: Label; readonly hashValue: Uint8Array };
  /** Every other parameter, by its label. */
  others?: Map<Label, unknown>;
}

export interface ProtectedHeaders extends HeaderParameters {
  /** The bucket as it was received. When present, these bytes are what is signed and written. */
  bytes?: Uint8Array;
}

/** What every message, signer and recipient starts with. */
export interface Layer {
  protected?: ProtectedHeaders;
  unprotected?: HeaderParameters;
}

/** In the order of their labels, from 1. */
const names = ['alg', 'crit', 'contentType', 'kid', 'iv', 'partialIv'] as const;

/** Issuers send a `kid` as text, and as null or undefined when they have none. */
const lenientKid = () =>
  s.transform(s.union([s.bytes(), s.text(), s.literal(null, undefined)]), {
    decode: (kid) => (typeof kid === 'string' ? toUtf8(kid) : (kid ?? undefined)),
    encode: (kid) => kid,
  });

function withoutEmptyKid(headers: HeaderParameters): HeaderParameters {
  if (own(headers, 'kid') === undefined) delete headers.kid;
  return headers;
}

export const headerParameters = (lenient = false): s.Schema<HeaderParameters> =>
  withRules<HeaderParameters>(
    s.struct({
      alg: optionalAt(1, label()),
      crit: optionalAt(2, labelList(1)),
      contentType: optionalAt(
        3,
        plain(s.union([s.uint(), s.text()]), 'an unsigned integer or text', isContentType),
      ),
      kid: optionalAt(4, lenient ? plain(lenientKid(), 'bytes', isBytes) : bytes()),
      iv: optionalAt(5, bytes()),
      partialIv: optionalAt(6, bytes()),
      others: others(),
    }),
    labelProblem,
    {
      afterReading: lenient ? (headers) => headerViews.attach(withoutEmptyKid(headers)) : headerViews.attach,
      beforeWriting: headerViews.fold,
    },
  );

/** The labels that a bucket has. */
export function labelsOf(given: HeaderParameters = {}): Label[] {
  const headers = headerViews.fold(given);
  const labels: Label[] = [];
  for (const name of Object.keys(headers) as (typeof names)[number][]) {
    const label = names.indexOf(name) + 1;
    if (label && headers[name] !== undefined) labels.push(label);
  }
  const others = own(headers, 'others');
  if (others instanceof Map) for (const label of others.keys()) labels.push(normalLabel(label));
  return labels;
}

/** Takes from the unprotected bucket what the protected one has too, since that wins (RFC 9052 section 3). */
export function withoutShadowed<Of extends Layer>(layer: Of): Of {
  const covered = labelsOf(layer.protected);
  if (!covered.length) return layer;
  const unprotected = { ...layer.unprotected };
  const others = own(unprotected, 'others');
  for (const label of covered) {
    if (typeof label === 'number' && label >= 1 && label <= names.length)
      delete unprotected[names[label - 1]];
    else others?.delete(label);
  }
  if (!others?.size) delete unprotected.others;
  return { ...layer, unprotected: headerViews.attach(unprotected) };
}

/** The rules of RFC 9052 sections 3 and 3.1 that span both buckets. */
export function layerProblem(layer: Layer): Problem | undefined {
  const [first, second] = [own(layer, 'protected') ?? {}, own(layer, 'unprotected') ?? {}];
  const covered = new Set(labelsOf(first));
  const uncovered = labelsOf(second);
  if (!covered.size && !uncovered.length) return undefined;
  const repeated = uncovered.find((label) => covered.has(label));
  if (repeated !== undefined) {
    return ['duplicate-header', `label ${showLabel(repeated)} is both protected and unprotected`];
  }
  if (own(second, 'crit')) return ['bad-crit', 'crit must be protected'];
  if (own(first, 'crit')?.some((label) => !covered.has(normalLabel(label)))) {
    return ['bad-crit', 'crit lists a label that is not in the protected headers'];
  }
  const has = (name: 'iv' | 'partialIv') => own(first, name) ?? own(second, name);
  if (has('iv') && has('partialIv')) return ['two-ivs', 'iv and partialIv exclude each other'];
}
