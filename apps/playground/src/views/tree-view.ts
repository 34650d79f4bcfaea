import { hasChildren, keyFlag, kindAt, lastAtMost, type Outline, sharesRow } from '../outline.js';
import { element, numberUnder } from './dom.js';
import type { Focus } from './focus.js';
import { labelOf } from './labels.js';
import { VirtualList } from './virtual-list.js';

const deepestIndent = 16;

/** The items as a tree that folds. A simple map key stands on the row of its value. */
export class TreeView {
  readonly #list: VirtualList;
  readonly #folded = new Set<number>();
  /** The node of each row. */
  #nodes = new Uint32Array();

  constructor(
    readonly scroller: HTMLElement,
    readonly focus: Focus,
  ) {
    this.#list = new VirtualList(
      scroller,
      (row) => this.#row(this.#nodes[row]),
      () => this.#paint(),
    );
    focus.listen({
      input: () => {
        this.#folded.clear();
        this.#layOut();
      },
      select: () => this.#reveal(focus.selected),
      paint: () => this.#paint(),
    });
    scroller.addEventListener('click', (event) => {
      const node = numberUnder(event, 'node');
      focus.select(node);
      if ((event.target as Element).matches('.fold')) this.#toggle(node);
    });
    scroller.addEventListener('pointerover', (event) => focus.hover(numberUnder(event, 'node')));
    scroller.addEventListener('pointerleave', () => focus.hover(-1));
    scroller.addEventListener('keydown', (event) => this.#onKey(event));
  }

  get #outline(): Outline {
    return this.focus.outline as Outline;
  }

  #layOut(): void {
    const outline = this.#outline;
    const folded = [...this.#folded].sort((a, b) => b - a);
    const nodes = new Uint32Array(outline.starts.length);
    let count = 0;
    for (let node = 0; node < nodes.length; ) {
      if (!sharesRow(outline, node)) nodes[count++] = node;
      while (folded.length && folded[folded.length - 1] < node) folded.pop();
      node = folded.length && folded[folded.length - 1] === node ? outline.afters[node] : node + 1;
    }
    this.#nodes = nodes.subarray(0, count);
    this.#list.reset(count);
  }

  /** The node of the row that shows a node, or that hides it when folded. */
  #shownBy(node: number): number {
    if (node < 0) return -1;
    return this.#nodes[lastAtMost(this.#nodes, sharesRow(this.#outline, node) ? node + 1 : node)];
  }

  #toggle(node: number): void {
    if (!hasChildren(this.#outline, node)) return;
    if (!this.#folded.delete(node)) this.#folded.add(node);
    this.#layOut();
  }

  #reveal(node: number): void {
    const { parents } = this.#outline;
    const foldedBefore = this.#folded.size;
    for (let at = parents[node]; at >= 0; at = parents[at]) this.#folded.delete(at);
    if (this.#folded.size < foldedBefore) this.#layOut();
    this.#list.reveal(lastAtMost(this.#nodes, this.#shownBy(node)));
  }

  #row(node: number): HTMLElement {
    const outline = this.#outline;
    const parent = outline.parents[node];
    const row = element('div', 'row', element('span', 'fold'));
    row.id = `node-${node}`;
    row.dataset.node = String(node);
    row.setAttribute('role', 'treeitem');
    row.setAttribute('aria-level', String(outline.depths[node] + 1));
    if (hasChildren(outline, node)) row.setAttribute('aria-expanded', String(!this.#folded.has(node)));
    row.style.setProperty('--depth', String(Math.min(outline.depths[node], deepestIndent)));
    if (node && sharesRow(outline, node - 1)) {
      const key = element('span', 'key', labelOf(outline, node - 1).value);
      key.dataset.node = String(node - 1);
      row.append(key);
    } else if (kindAt(outline, parent) === 'map') {
      row.append(element('span', 'place', outline.flags[node] & keyFlag ? 'key' : 'value'));
    } else if (kindAt(outline, parent) === 'array')
      row.append(element('span', 'place', String(outline.places[node])));
    const { value, detail } = labelOf(outline, node);
    row.append(
      element('span', `value kind-${kindAt(outline, node)}`, value),
      element('span', 'detail', detail),
      element('span', 'problem'),
    );
    return row;
  }

  #paint(): void {
    const { focus } = this;
    const selected = this.#shownBy(focus.selected);
    const hovered = this.#shownBy(focus.hovered);
    const problems = new Map(
      focus.problems.map((it) => [this.#shownBy(focus.nodeAt(it.offset)), it.message]),
    );
    for (const row of this.#list.rows.children as Iterable<HTMLElement>) {
      const node = Number(row.dataset.node);
      row.setAttribute('aria-selected', String(node === selected));
      row.classList.toggle('hovered', node === hovered);
      row.classList.toggle('faulty', problems.has(node));
      const note = row.lastElementChild as Element;
      const message = problems.get(node)?.replace(/ at offset .*/, '') ?? '';
      if (note.textContent !== message) note.textContent = message;
    }
    this.scroller.setAttribute('aria-activedescendant', selected < 0 ? '' : `node-${selected}`);
  }

  #onKey(event: KeyboardEvent): void {
    if (!this.#nodes.length || event.altKey || event.metaKey) return;
    const node = this.#shownBy(this.focus.selected);
    const row = lastAtMost(this.#nodes, node);
    const moveTo = (target: number) => () =>
      this.focus.select(this.#nodes[Math.max(0, Math.min(target, this.#nodes.length - 1))]);
    const toggle = () => this.#toggle(node);
    const isFolded = this.#folded.has(node);
    const isOpen = !isFolded && hasChildren(this.#outline, node);
    const action = {
      ArrowUp: moveTo(row - 1),
      ArrowDown: moveTo(row + 1),
      PageUp: moveTo(row - this.#list.pageSize),
      PageDown: moveTo(row + this.#list.pageSize),
      Home: moveTo(0),
      End: moveTo(Infinity),
      ArrowLeft: isOpen ? toggle : () => this.focus.select(this.#outline.parents[node] ?? 0),
      ArrowRight: isFolded ? toggle : moveTo(isOpen ? row + 1 : row),
      Enter: toggle,
      ' ': toggle,
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
