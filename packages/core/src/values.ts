import { brand } from './brand.js';

/** A tag that no extension claims, with its content. */
export class Tagged<Content = unknown> {
  constructor(
    readonly tag: number | bigint,
    readonly value: Content,
  ) {}
}

/** A simple value other than false, true, null and undefined. */
export class Simple {
  constructor(readonly value: number) {}
}

/** A number that is written as a float even when it is whole. */
export class Float {
  constructor(readonly value: number) {}

  valueOf(): number {
    return this.value;
  }

  toJSON(): number {
    return this.value;
  }
}

brand(Tagged, 'Tagged');
brand(Simple, 'Simple');
brand(Float, 'Float');
