import { byId, tabs } from './dom.js';
import { copy } from './toast.js';

const tabNames = { codec: 'Codec', types: 'Types' };

/** The code that makes the chosen codec, and the TypeScript for the schema if there is one. */
export class CodePanel {
  readonly #texts = { codec: '', types: '' };
  #tab: keyof typeof tabNames = 'codec';
  #hasSchema = false;
  readonly #setTab = tabs(byId('code-tabs'), tabNames, (tab) => {
    this.#tab = tab;
    this.#draw();
  });

  constructor() {
    byId('copy-code').addEventListener('click', () =>
      copy(this.#texts[this.#tab], 'Code copied.', 'Select the code, and copy it by hand.'),
    );
  }

  showCodec(code: string): void {
    this.#texts.codec = code;
    this.#draw();
  }

  /** The types come to the front when a schema is first given. */
  showTypes(types: string | undefined): void {
    const hasSchema = types !== undefined;
    if (hasSchema !== this.#hasSchema) this.#tab = hasSchema ? 'types' : 'codec';
    this.#hasSchema = hasSchema;
    this.#texts.types = types ?? '';
    this.#draw();
  }

  #draw(): void {
    const text = this.#texts[this.#tab];
    if (byId('code').textContent !== text) byId('code').textContent = text;
    byId('code-tabs').hidden = !this.#hasSchema;
    this.#setTab(this.#tab);
  }
}
