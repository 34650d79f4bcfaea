import { asBytes, EncodeError, encode } from '@cborkit/core';
import { own, ownFields } from '../own.js';
import { refuse } from '../rules.js';
import { type Layer, layerProblem } from './headers.js';
import { coveredBytes } from './protected.js';

/** What is authenticated without travelling in the message. */
export interface AuthenticationInput {
  /** Externally supplied data (RFC 9052 section 4.3). Default: none. */
  externalAad?: Uint8Array;
  /** The payload of a message whose own is `null`. */
  detachedPayload?: Uint8Array;
}

const failInput = (message: string) => refuse(EncodeError, ['bad-input', message]);

function checkNames(input: object, ...known: string[]): void {
  if (asBytes(input)) failInput('expected an object such as { externalAad }');
  // A misspelt name would leave data out of the signature.
  for (const name of Object.keys(input)) if (!known.includes(name)) failInput(`unknown input ${name}`);
}

/** The core's plain encoding is the one that RFC 9052 section 9 asks for. */
function structure(context: string, layers: Layer[], ...data: unknown[]): Uint8Array<ArrayBuffer> {
  const buckets = layers.map(coveredBytes);
  for (const layer of layers) refuse(EncodeError, layerProblem(layer));
  if (!data.every(asBytes)) failInput('the payload and the external data must be bytes');
  return encode([context, ...buckets, ...data]);
}

/** A Sig_structure or a MAC_structure. */
export function authenticated(
  context: string,
  message: Layer & { payload: Uint8Array | null },
  input: AuthenticationInput,
  ...signer: Layer[]
): Uint8Array<ArrayBuffer> {
  checkNames(input, 'externalAad', 'detachedPayload');
  if (!signer.every((layer) => layer?.protected)) failInput('expected a signer');
  const { externalAad = new Uint8Array(), detachedPayload } = ownFields(input);
  // With both, the caller would trust one payload after verifying the other.
  if (!message.payload === !detachedPayload) {
    failInput(
      detachedPayload ? 'the message has a payload of its own' : 'give detachedPayload: the message has none',
    );
  }
  return structure(context, [message, ...signer], externalAad, message.payload ?? detachedPayload);
}

/** An Enc_structure. */
export function encrypted(
  context: string,
  message: Layer,
  input: AuthenticationInput,
): Uint8Array<ArrayBuffer> {
  checkNames(input, 'externalAad');
  return structure(context, [message], own(input, 'externalAad') ?? new Uint8Array());
}
