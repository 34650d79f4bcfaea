import type { Figure } from '../results.js';
import type { Comparison } from '../suites/suite.js';

export const unique = <Item>(items: Item[]) => [...new Set(items)];

export interface Ratio {
  document: string;
  /** Absent when the library, or all of its rivals, have no figure. */
  value?: number;
}

/** For each document, a library's figure over that of its best rival. */
export function ratios(figures: Figure[], measure: string, { library, rivals }: Comparison): Ratio[] {
  const measured = figures.filter((figure) => figure.measure === measure);
  return unique(measured.map(({ document }) => document)).map((document) => {
    const figureOf = (name: string) =>
      measured.find((figure) => figure.document === document && figure.library === name)?.value ?? 0;
    const best = Math.max(...rivals.map(figureOf));
    return { document, value: (best && figureOf(library) / best) || undefined };
  });
}

export const knownValues = (list: Ratio[]) => list.flatMap(({ value }) => value ?? []);

const ascending = (figures: Figure[]) =>
  figures
    .filter((figure): figure is Figure & { value: number } => figure.value !== undefined)
    .sort((a, b) => a.value - b.value);

export const lowestFigure = (figures: Figure[]) => ascending(figures).at(0);

export const highestFigure = (figures: Figure[]) => ascending(figures).at(-1);
