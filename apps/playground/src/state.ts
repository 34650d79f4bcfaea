import type { Choice } from './catalogue.js';

export const formatNames = {
  auto: 'Detect format',
  hex: 'hex',
  base64: 'base64',
  dump: 'a dump of bytes',
  json: 'JSON',
  diagnostic: 'diagnostic notation',
  binary: 'binary CBOR',
};
export type Format = keyof typeof formatNames;

export const viewNames = {
  value: 'Decoded',
  encoded: 'Encoded again',
  diagnostic: 'Diagnostic',
  json: 'JSON',
};
export type View = keyof typeof viewNames;

/** All that decides what the page shows. */
export interface State {
  /** Typed text, or a file or a paste too large for the text box. */
  source: string | File;
  format: Format;
  embedded: boolean;
  choice: Choice;
  view: View;
  /** A CDDL schema, and the rule that items must match. Empty for none, and for the first rule. */
  cddl: string;
  rule: string;
}

export const blankState: State = {
  source: '',
  format: 'auto',
  embedded: false,
  choice: {},
  view: 'value',
  cddl: '',
  rule: '',
};
