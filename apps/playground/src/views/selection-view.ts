import { byId, counted, element } from './dom.js';
import type { Focus } from './focus.js';
import { labelOf, pathOf } from './labels.js';

/** Says where the selected item stands, and which byte the keyboard is on. */
export function showSelection(focus: Focus): void {
  const update = () => {
    const { outline, selected, cursor } = focus;
    byId('byte-at').textContent = cursor < 0 ? '' : `offset ${cursor}`;
    if (!outline || selected < 0) {
      byId('selection').replaceChildren('Pick a byte or an item, by pointer or arrow keys.');
      return;
    }
    const start = outline.starts[selected];
    const extent = `${counted(outline.ends[selected] - start, 'byte')} from offset ${start}`;
    const facts = [labelOf(outline, selected).detail, extent].filter(Boolean).join(' · ');
    byId('selection').replaceChildren(element('code', '', pathOf(outline, selected)), facts);
  };
  focus.listen({ input: update, select: update });
}
