import { bytesToText, textToBytes } from '@cborkit/text-tags';
import { type Choice, entries } from './catalogue.js';
import { blankState, formatNames, type State, viewNames } from './state.js';

/** Longer links do not survive most places where they are pasted. */
export const largestLinked = 32_000;

/** The state as a URL fragment, which browsers never send. `undefined` if the input is too large. */
export async function toFragment(state: State): Promise<string | undefined> {
  const { source, format, view, rule } = state;
  const cddl = new TextEncoder().encode(state.cddl);
  const blob = new Blob([source]);
  if (blob.size + cddl.length > largestLinked) return undefined;
  const fields = new URLSearchParams({ format, view, ...state.choice });
  if (state.embedded) fields.set('embedded', '');
  if (cddl.length) fields.set('cddl', bytesToText(cddl, 'base64url'));
  if (rule) fields.set('rule', rule);
  // Last, and counted, so that a link cut short is noticed.
  fields.set('size', String(blob.size));
  const digits = bytesToText(new Uint8Array(await blob.arrayBuffer()), 'base64url');
  fields.set(typeof source === 'string' ? 'text' : 'file', digits);
  return `#${fields}`;
}

/** The state in a fragment. `undefined` if the link is damaged. */
export function fromFragment(fragment: string): State | undefined {
  const fields = new URLSearchParams(fragment.slice(1));
  const oneOf = <Key extends string>(names: Record<Key, string>, field: string) =>
    (Object.keys(names) as Key[]).find((name) => name === fields.get(field));
  let bytes: Uint8Array<ArrayBuffer>;
  let cddl: Uint8Array;
  try {
    cddl = textToBytes(fields.get('cddl') ?? '', 'base64url');
    bytes = textToBytes(fields.get('text') ?? fields.get('file') ?? '', 'base64url');
  } catch {
    return undefined;
  }
  if (fields.get('size') !== String(bytes.length)) return undefined;
  const choice: Choice = {};
  for (const [name] of entries) if (fields.has(name)) choice[name] = fields.get(name) ?? '';
  return {
    source: fields.has('file') ? new File([bytes], 'Shared file') : new TextDecoder().decode(bytes),
    format: oneOf(formatNames, 'format') ?? blankState.format,
    view: oneOf(viewNames, 'view') ?? blankState.view,
    embedded: fields.has('embedded'),
    choice,
    cddl: new TextDecoder().decode(cddl),
    rule: fields.get('rule') ?? '',
  };
}
