import type { State } from '../state.js';
import { byId } from './dom.js';

/** The text box for a CDDL schema, and the menu of its rules. */
export class SchemaPanel {
  readonly #box = byId<HTMLTextAreaElement>('cddl');
  readonly #menu = byId<HTMLSelectElement>('rule');

  constructor(onChange: (change: Partial<State>) => void) {
    this.#box.addEventListener('input', () => onChange({ cddl: this.#box.value }));
    this.#menu.addEventListener('change', () => onChange({ rule: this.#menu.value }));
  }

  show({ cddl }: State): void {
    if (this.#box.value !== cddl) this.#box.value = cddl;
  }

  showRules(rules: readonly string[], chosen: string): void {
    this.#menu.replaceChildren(...rules.map((rule) => new Option(rule, rule, false, rule === chosen)));
    this.#menu.hidden = !rules.length;
  }
}
