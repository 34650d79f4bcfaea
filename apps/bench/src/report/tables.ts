import { geometricMean } from '../measure/statistics.js';
import type { Figure } from '../results.js';
import type { Suite } from '../suites/suite.js';
import { knownValues, ratios, unique } from './ratios.js';

/** A Markdown table, padded so that it also reads well in a terminal. */
export function table(rows: string[][], textColumns = 1): string {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number) =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column < textColumns ? '-' : ':'));
  return [rows[0], rule, ...rows.slice(1)].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}

export const formatRatio = (ratio?: number) => (ratio ? `${ratio.toFixed(2)}x` : '');

export const formatNumber = (value: number) => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

function formatFigure(figure?: Figure): string {
  if (figure?.value === undefined) return figure ? 'cannot' : '';
  const spread = figure.spread === undefined ? '' : ` ±${Math.round(figure.spread * 100)}%`;
  return formatNumber(figure.value) + spread;
}

function measureTable(suite: Suite, figures: Figure[], measure: string): string {
  const measured = figures.filter((figure) => figure.measure === measure);
  const libraries = unique(measured.map(({ library }) => library));
  const columns = suite.comparisons
    .map((comparison) => ({ label: comparison.label, list: ratios(measured, measure, comparison) }))
    .filter(({ list }) => knownValues(list).length > 0);
  const rows = unique(measured.map(({ document }) => document)).map((document, index) => [
    document,
    ...libraries.map((library) =>
      formatFigure(measured.find((figure) => figure.document === document && figure.library === library)),
    ),
    ...columns.map(({ list }) => formatRatio(list[index].value)),
  ]);
  if (rows.length > 1 && columns.length > 0) {
    const means = columns.map(({ list }) => formatRatio(geometricMean(knownValues(list))));
    rows.push(['geometric mean', ...libraries.map(() => ''), ...means]);
  }
  const title = measure.includes(',') ? measure : `${measure}, ${suite.unit}`;
  return table([[title, ...libraries, ...columns.map(({ label }) => label)], ...rows]);
}

/** One table for each thing measured, then the reason for each missing figure. */
export function suiteTables(suite: Suite, figures: Figure[]): string {
  const tables = unique(figures.map(({ measure }) => measure)).map((measure) =>
    measureTable(suite, figures, measure),
  );
  const reasons = figures
    .filter(({ failure }) => failure)
    .map(({ library, document, failure }) => `- ${library} cannot run ${document}: \`${failure}\``);
  return [...tables, unique(reasons).join('\n')].join('\n\n').trim();
}
