import { asBytes } from '@cborkit/core';
import { isLabel } from '../labels.js';
import { ownFields } from '../own.js';
import { isBytes } from '../plain.js';
import { defineViews, type View } from '../views.js';

const isCertificateList = (value: unknown): value is Uint8Array[] =>
  Array.isArray(value) && value.length > 0 && value.every(isBytes);

/** A lone certificate is written bare (RFC 9360 section 2). Some issuers put it in an array all the same. */
const certificates = (name: string, label: number): View => ({
  name,
  label,
  expected: 'one or more certificates, as bytes',
  fromWire: (value) =>
    isBytes(value) ? [asBytes(value)] : isCertificateList(value) ? [...value] : undefined,
  toWire(value) {
    if (isBytes(value)) return value;
    if (isCertificateList(value)) return value.length > 1 ? [...value] : value[0];
  },
});

const isHash = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.length === 2 && isLabel(value[0]) && isBytes(value[1]);

export const isContentType = (value: unknown): boolean =>
  typeof value === 'string' || (Number.isSafeInteger(value) && (value as number) >= 0);

const asContentType = (value: unknown) => (isContentType(value) ? value : undefined);

export const typLabel = 16;

export const headerViews = /* @__PURE__ */ (() =>
  defineViews('bad-header', [
    {
      name: 'typ',
      label: typLabel,
      expected: 'text or an unsigned integer',
      fromWire: asContentType,
      toWire: asContentType,
    },
    certificates('x5bag', 32),
    certificates('x5chain', 33),
    {
      name: 'x5t',
      label: 34,
      expected: 'a hashAlg and a hashValue',
      fromWire: (value) => (isHash(value) ? { hashAlg: value[0], hashValue: value[1] } : undefined),
      toWire(value) {
        const { hashAlg, hashValue } = ownFields(value as Record<string, unknown>);
        return isHash([hashAlg, hashValue]) ? [hashAlg, hashValue] : undefined;
      },
    },
  ]))();
