import { element } from './dom.js';

/** As `--row` in the styles. */
const rowHeight = 22;
// Browsers cap an element's height, so a longer list scrolls in proportion.
const tallest = 8e6;

/** A scrolling list of which only the rows in sight exist. */
export class VirtualList {
  readonly rows = element('div', 'rows');
  readonly #extent = element('div', 'extent', this.rows);
  #count = 0;
  /** How far the list is scrolled, in pixels of its true height. */
  #position = 0;
  #knownScrollTop = 0;

  constructor(
    readonly scroller: HTMLElement,
    readonly makeRow: (row: number) => HTMLElement,
    readonly onDrawn: () => void,
  ) {
    scroller.append(this.#extent);
    scroller.addEventListener('scroll', () => {
      if (scroller.scrollTop === this.#knownScrollTop) return;
      this.#knownScrollTop = scroller.scrollTop;
      this.#position = scroller.scrollTop * this.#scale;
      this.#draw();
    });
    new ResizeObserver(() => this.#scrollTo(this.#position)).observe(scroller);
  }

  get pageSize(): number {
    return Math.max(1, Math.floor(this.scroller.clientHeight / rowHeight));
  }

  get #range(): number {
    return Math.max(0, this.#count * rowHeight - this.scroller.clientHeight);
  }

  get #scale(): number {
    return Math.max(1, this.#range / (tallest - this.scroller.clientHeight));
  }

  /** Draws anew, with this many rows. */
  reset(count: number): void {
    this.#count = count;
    this.#extent.style.height = `${Math.min(count * rowHeight, tallest)}px`;
    this.#scrollTo(this.#position);
  }

  /** Scrolls no further than is needed to show a row; a far one goes to the middle. */
  reveal(row: number): void {
    const top = row * rowHeight;
    const room = this.scroller.clientHeight - rowHeight;
    const nearest = Math.min(top, Math.max(this.#position, top - room));
    if (nearest === this.#position) return;
    this.#scrollTo(Math.abs(nearest - this.#position) > room ? top - room / 2 : nearest);
  }

  #scrollTo(position: number): void {
    this.#position = Math.max(0, Math.min(position, this.#range));
    this.scroller.scrollTop = this.#position / this.#scale;
    this.#knownScrollTop = this.scroller.scrollTop;
    this.#draw();
  }

  #draw(): void {
    // A few rows beyond each edge cover scrolling that runs ahead of this thread.
    const spare = 6;
    const first = Math.max(0, Math.floor(this.#position / rowHeight) - spare);
    const count = Math.max(0, Math.min(this.#count - first, this.pageSize + 2 * spare));
    this.rows.replaceChildren(...Array.from({ length: count }, (_, index) => this.makeRow(first + index)));
    this.rows.style.transform = `translateY(${this.#knownScrollTop + first * rowHeight - this.#position}px)`;
    this.onDrawn();
  }
}
