import { toHex } from '@cborkit/core/kit';
import { explain } from '@cborkit/diagnostic';
import { bytesToText } from '@cborkit/text-tags';
import { button, byId, counted } from './dom.js';
import type { Focus } from './focus.js';
import { copy, toast } from './toast.js';

// Annotated hex takes up to a line a byte, and is made on the page's own thread.
const largestAnnotated = 200_000;

/** Buttons that copy the input's own bytes, whatever the codec makes of them. */
export function copyButtons(focus: Focus, opensEmbedded: () => boolean): void {
  const group = byId<HTMLFieldSetElement>('copies');
  const add = (name: string, spell: (bytes: Uint8Array) => string, largest = Infinity) => {
    const onClick = () => {
      const bytes = focus.outline?.bytes ?? new Uint8Array();
      if (bytes.length > largest) return toast(`For over ${counted(largest, 'byte')}, use cborkit explain.`);
      copy(
        spell(bytes),
        `Copied ${counted(bytes.length, 'byte')} as ${name}.`,
        'The browser refused to copy.',
      );
    };
    group.append(button(name, onClick));
  };
  add('hex', toHex);
  add('base64', (bytes) => bytesToText(bytes, 'base64'));
  add(
    'annotated hex',
    (bytes) => explain(bytes, { sequence: true, embedded: opensEmbedded() || 'tagged' }),
    largestAnnotated,
  );
  focus.listen({
    input() {
      group.disabled = !focus.outline?.bytes.length;
    },
  });
}
