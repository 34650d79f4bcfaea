import { decodeText } from '@cborkit/diagnostic';
import { type Format, formatNames, type State } from '../state.js';
import { byId, counted } from './dom.js';
import { toast } from './toast.js';

// Laying out megabytes in a text box freezes a browser, so a longer paste is held as a file is.
const longestInBox = 100_000;

/** The text box, the format menu, and files that are opened, dropped or pasted. */
export class InputPanel {
  readonly #box = byId<HTMLTextAreaElement>('text');
  readonly #format = byId<HTMLSelectElement>('format');

  constructor(onChange: (change: Partial<State>) => void) {
    const box = this.#box;
    const picker = byId<HTMLInputElement>('file');
    const open = async (file: File) => {
      if (!/\.cddl$/i.test(file.name)) return onChange({ source: file, format: 'auto' });
      try {
        onChange({ cddl: decodeText(await file.arrayBuffer()), rule: '' });
      } catch {
        toast(`Save ${file.name} as UTF-8 text.`);
      }
    };
    const take = (event: Event, data: DataTransfer | null) => {
      const text = data?.getData('text/plain') ?? '';
      if (event.target === byId('cddl') && !data?.files.length) return;
      const file = data?.files[0] ?? (text.length > longestInBox && new File([text], 'Pasted text'));
      if (!file && (event.target === box || !text)) return;
      event.preventDefault();
      if (file) open(file);
      else onChange({ source: text, format: 'auto' });
    };
    this.#format.append(...Object.entries(formatNames).map(([id, name]) => new Option(name, id)));
    this.#format.addEventListener('change', () => onChange({ format: this.#format.value as Format }));
    box.addEventListener('input', () => onChange({ source: box.value }));
    byId('open').addEventListener('click', () => picker.click());
    byId('clear').addEventListener('click', () => {
      onChange({ source: '' });
      box.focus();
    });
    picker.addEventListener('change', () => {
      if (picker.files?.[0]) open(picker.files[0]);
      picker.value = '';
    });
    document.addEventListener('paste', (event) => take(event, event.clipboardData));
    document.addEventListener('dragover', (event) => {
      event.preventDefault();
      document.body.classList.add('dropping');
    });
    document.addEventListener('dragleave', () => document.body.classList.remove('dropping'));
    document.addEventListener('drop', (event) => {
      document.body.classList.remove('dropping');
      take(event, event.dataTransfer);
    });
  }

  show({ source, format }: State): void {
    const isTyped = typeof source === 'string';
    const text = isTyped ? source : '';
    if (this.#box.value !== text) this.#box.value = text;
    this.#format.value = format;
    byId('held').hidden = isTyped;
    if (!isTyped) byId('held-name').textContent = `${source.name}, ${counted(source.size, 'byte')}`;
  }
}
