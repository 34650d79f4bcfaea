import { nodeAt, type Outline } from '../outline.js';
import type { Problem } from '../protocol.js';

/** What the byte view and the tree share: the input, and which parts of it stand out. Nodes are -1 for none. */
export class Focus {
  outline: Outline | undefined;
  selected = -1;
  hovered = -1;
  /** The byte that the keyboard is on. */
  cursor = -1;
  /** Where the bytes are broken, where the codec refuses them, and where they do not match the schema. */
  fault: Problem | undefined;
  refusal: Problem | undefined;
  mismatch: Problem | undefined;
  readonly #listeners: { input?(): void; select?(): void; paint?(): void }[] = [];

  listen(listener: { input?(): void; select?(): void; paint?(): void }): void {
    this.#listeners.push(listener);
  }

  get problems(): Problem[] {
    return [this.fault, this.refusal, this.mismatch].filter((problem) => problem !== undefined);
  }

  show(outline: Outline, fault: Problem | undefined): void {
    this.outline = outline;
    this.fault = fault;
    this.refusal = this.mismatch = undefined;
    this.selected = this.hovered = this.cursor = -1;
    this.#tell('input');
  }

  refuse(refusal: Problem | undefined, mismatch: Problem | undefined): void {
    this.mismatch = mismatch;
    this.refusal = refusal;
    this.#tell('paint');
  }

  select(node: number, cursor = this.outline?.starts[node] ?? -1): void {
    if (node < 0) return;
    this.selected = node;
    this.cursor = cursor;
    this.#tell('select');
  }

  selectByte(offset: number): void {
    this.select(this.nodeAt(offset), offset);
  }

  hover(node: number): void {
    if (node === this.hovered) return;
    this.hovered = node;
    this.#tell('paint');
  }

  nodeAt(offset = -1): number {
    return this.outline ? nodeAt(this.outline, offset) : -1;
  }

  #tell(event: 'input' | 'select' | 'paint'): void {
    for (const listener of this.#listeners) {
      listener[event]?.();
      if (event !== 'paint') listener.paint?.();
    }
  }
}
