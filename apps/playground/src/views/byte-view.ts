import { headFlag, kindMask, kinds, type Outline } from '../outline.js';
import { element, numberUnder } from './dom.js';
import type { Focus } from './focus.js';
import { VirtualList } from './virtual-list.js';

/** As `.byte` and `.offset` in the styles. */
const cellWidth = 22;
const gutterWidth = 62;

/** The bytes in hex, coloured by kind. */
export class ByteView {
  readonly #list: VirtualList;
  #columns = 16;

  constructor(
    readonly scroller: HTMLElement,
    readonly focus: Focus,
  ) {
    this.#list = new VirtualList(
      scroller,
      (row) => this.#row(row),
      () => this.#paint(),
    );
    focus.listen({
      input: () => this.#layOut(),
      select: () => this.#list.reveal(Math.floor(focus.cursor / this.#columns)),
      paint: () => this.#paint(),
    });
    new ResizeObserver(() => this.#layOut()).observe(scroller);
    scroller.addEventListener('click', (event) => focus.selectByte(numberUnder(event, 'offset')));
    scroller.addEventListener('pointerover', (event) =>
      focus.hover(focus.nodeAt(numberUnder(event, 'offset'))),
    );
    scroller.addEventListener('pointerleave', () => focus.hover(-1));
    scroller.addEventListener('keydown', (event) => this.#onKey(event));
  }

  /** Input that is cut off gets one more cell, for the byte that is missing. */
  get #cellCount(): number {
    const { outline, fault } = this.focus;
    return Math.max(outline?.bytes.length ?? 0, (fault?.offset ?? -1) + 1);
  }

  #layOut(): void {
    const fitting = (this.scroller.clientWidth - gutterWidth) / cellWidth;
    this.#columns = Math.max(4, Math.floor(fitting / 4) * 4);
    this.#list.reset(Math.ceil(this.#cellCount / this.#columns));
  }

  #row(row: number): HTMLElement {
    const { bytes, marks } = this.focus.outline as Outline;
    const start = row * this.#columns;
    const line = element('div', 'row', element('span', 'offset', String(start)));
    line.firstElementChild?.setAttribute('aria-hidden', 'true');
    for (let offset = start; offset < Math.min(start + this.#columns, this.#cellCount); offset++) {
      const look = `byte kind-${kinds[marks[offset] & kindMask]}${marks[offset] & headFlag ? ' head' : ''}`;
      const cell = element('span', look, bytes[offset]?.toString(16).padStart(2, '0') ?? '··');
      cell.id = `byte-${offset}`;
      cell.dataset.offset = String(offset);
      cell.setAttribute('role', 'option');
      line.append(cell);
    }
    return line;
  }

  #paint(): void {
    const { outline, selected, hovered, cursor, problems } = this.focus;
    if (!outline) return;
    const mismatched = this.focus.nodeAt(this.focus.mismatch?.offset);
    for (const cell of this.#list.rows.querySelectorAll<HTMLElement>('.byte')) {
      const offset = Number(cell.dataset.offset);
      const isIn = (node: number) => offset >= outline.starts[node] && offset < outline.ends[node];
      cell.setAttribute('aria-selected', String(isIn(selected)));
      cell.classList.toggle('hovered', isIn(hovered));
      cell.classList.toggle('mismatched', isIn(mismatched));
      cell.classList.toggle('cursor', offset === cursor);
      cell.classList.toggle(
        'faulty',
        problems.some((problem) => problem.offset === offset),
      );
    }
    this.scroller.setAttribute('aria-activedescendant', cursor < 0 ? '' : `byte-${cursor}`);
  }

  #onKey(event: KeyboardEvent): void {
    const page = this.#columns * this.#list.pageSize;
    const step = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -this.#columns,
      ArrowDown: this.#columns,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    }[event.key];
    if (!step || event.altKey || event.metaKey) return;
    event.preventDefault();
    const { cursor } = this.focus;
    const target = cursor < 0 && event.key !== 'End' ? 0 : cursor + step;
    this.focus.selectByte(Math.max(0, Math.min(target, this.#cellCount - 1)));
  }
}
