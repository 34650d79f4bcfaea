import type { InputReport, Problem, SchemaReport } from '../protocol.js';
import { type Format, formatNames } from '../state.js';
import { button, byId, counted, element, pointAt } from './dom.js';

export interface StatusActions {
  readAs(format: Format): void;
  showByte(offset: number): void;
  /** The box that an error with a line speaks of. Absent when the source is not in it. */
  box?: HTMLTextAreaElement;
}

function problemLine(
  title: string,
  { name, message, offset, line, column = 1 }: Problem,
  actions: StatusActions,
) {
  const made = element(
    'p',
    'error',
    element('strong', '', title),
    element('span', '', `${name}: ${message}`),
  );
  const { box, showByte } = actions;
  if (line && box)
    made.append(
      button(`Show in the ${box.id === 'cddl' ? 'schema' : 'input'}`, () => pointAt(box, line, column)),
    );
  else if (!line && offset !== undefined) made.append(button(`Show byte ${offset}`, () => showByte(offset)));
  return made;
}

/** Says how the input was read, how else it could be, and what is wrong with it. */
export function showStatus(
  report: InputReport,
  refusal: Problem | undefined,
  schema: SchemaReport | undefined,
  actions: StatusActions,
): void {
  const { outline, formats, itemCount, unreadable, fault } = report;
  const [format, ...others] = formats;
  const lines: HTMLElement[] = [];
  if (unreadable) lines.push(problemLine('Cannot read the input', unreadable, actions));
  else if (!outline.bytes.length)
    lines.push(element('p', '', 'Paste or drop something, or pick an example.'));
  else {
    const items = itemCount > 1 ? `, a sequence of ${counted(itemCount, 'item')}` : '';
    const summary = `Read as ${formatNames[format]}: ${counted(outline.bytes.length, 'byte')} of CBOR${items}.`;
    const line = element('p', others.length ? 'warning' : '', element('span', '', summary));
    if (others.length) line.append(element('strong', '', 'This input is ambiguous.'));
    line.append(
      ...others.map((other) => button(`Read as ${formatNames[other]}`, () => actions.readAs(other))),
    );
    if (schema?.matched) line.append(element('span', 'matched', `✓ It matches ${schema.matched}`));
    if (!fault && !refusal && !others.length && !schema?.mismatch) line.className = 'good';
    lines.push(line);
  }
  if (fault) lines.push(problemLine('Not well-formed', fault, actions));
  if (refusal)
    lines.push(problemLine(refusal.offset === undefined ? 'No codec' : 'Refused', refusal, actions));
  if (schema?.fault)
    lines.push(
      problemLine('Cannot use the schema', schema.fault, {
        ...actions,
        box: byId<HTMLTextAreaElement>('cddl'),
      }),
    );
  if (schema?.mismatch) lines.push(problemLine('Does not match', schema.mismatch, actions));
  byId('status').replaceChildren(...lines);
}
