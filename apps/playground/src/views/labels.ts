import { toHex } from '@cborkit/core/kit';
import { annotate, diagnose } from '@cborkit/diagnostic';
import { isWellFormed } from '@cborkit/raw';
import { hasChildren, kindAt, type Outline, sharesRow } from '../outline.js';
import { quote } from '../quote.js';

const shownBytes = 64;

export interface Label {
  /** The item in diagnostic notation, with what it encloses left out. */
  value: string;
  detail: string;
}

/** Made only for the rows in sight, and from no more than the start of an item. */
export function labelOf(outline: Outline, node: number): Label {
  const kind = kindAt(outline, node);
  if (kind === 'invalid') return { value: '', detail: '' };
  const item = outline.bytes.subarray(outline.starts[node], outline.ends[node]);
  const [{ description, length: headLength }] = annotate(item.subarray(0, 9));
  if (kind === 'array') return { value: '[ ]', detail: description };
  if (kind === 'map') return { value: '{ }', detail: description };
  if (kind === 'tag') return { value: `${/\d+/.exec(description)}( )`, detail: description };
  const isString = kind === 'text' || kind === 'bytes';
  if (hasChildren(outline, node) && description.includes('indefinite'))
    return { value: '(_ )', detail: description };
  if (hasChildren(outline, node) && kindAt(outline, node + 1) !== 'invalid') {
    return { value: '<< >>', detail: description };
  }
  if (item.length <= headLength + shownBytes && isWellFormed(item)) {
    const value =
      (kind === 'bytes' && printable(item.subarray(headLength))) || diagnose(item, { ascii: false });
    return {
      value,
      detail: isString ? description : description.replace(value === description ? value : ` ${value}`, ''),
    };
  }
  const start = item.subarray(headLength, headLength + shownBytes);
  const value =
    kind === 'text'
      ? quote(new TextDecoder('utf-8', { ignoreBOM: true }).decode(start, { stream: true }))
      : `h'${toHex(start)}'`;
  return { value: `${value.slice(0, -1)}…`, detail: description };
}

/** Some protocols send their strings as bytes, which notation can spell in single quotes. */
function printable(content: Uint8Array): string | undefined {
  const text = String.fromCharCode(...content);
  return /^[ -&(-[\]-~]{2,}$/.test(text) ? `'${text}'` : undefined;
}

/** The keys and indexes that lead to a node, as the library's errors spell them. */
export function pathOf(outline: Outline, node: number): string {
  const { parents, places } = outline;
  let path = '';
  for (let at = node; parents[at] >= 0 && path.length < 200; at = parents[at]) {
    const kind = kindAt(outline, parents[at]);
    const key = places[at] % 2 ? at - 1 : at;
    if (kind === 'array') path = `[${places[at]}]${path}`;
    else if (kind === 'map') {
      const isSimple = parents[key] === parents[at] && sharesRow(outline, key);
      path = `[${isSimple ? labelOf(outline, key).value : '?'}]${path}`;
    }
  }
  return path.length < 200 ? `$${path}` : `…${path}`;
}
