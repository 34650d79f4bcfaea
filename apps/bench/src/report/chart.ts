// Bars on a logarithmic scale from a line at parity, so that half the speed is as long as twice the speed.
import { runtimeNames } from '../measure/runtime.js';
import { findRun, type Run, runtimeTitle } from '../results.js';
import { comparisonNamed } from '../suites/index.js';
import type { Comparison } from '../suites/suite.js';
import { ratios, unique } from './ratios.js';

/** The comparison that is drawn for each suite. */
const charted = { codec: 'default', mixed: 'default', protocol: 'copy', messages: 'copy' };
const colours = { faster: '#1f6fb2', slower: '#d1550a', text: '#1f2328', faint: '#59636e', band: '#f3f5f7' };
const labelWidth = 116;
const panelWidth = 200;
const rowHeight = 18;
const pixelsPerDoubling = 42;
const longestBar = 2 * pixelsPerDoubling;

const text = (x: number, y: number, content: string, attributes = '') =>
  `<text x="${x}" y="${y + 13}"${attributes && ` ${attributes}`}>${content}</text>`;

const rectangle = (x: number, y: number, width: number, height: number, fill: string) =>
  `<rect x="${x.toFixed(1)}" y="${y}" width="${width.toFixed(1)}" height="${height}" fill="${fill}"/>`;

/** The figure stands across the line from its bar, where there is always room. */
function bar(centre: number, y: number, ratio?: number): string[] {
  if (!ratio) return [text(centre + 5, y, 'no comparison', `fill="${colours.faint}"`)];
  const length = Math.min(Math.abs(Math.log2(ratio)) * pixelsPerDoubling, longestBar);
  const label = `${ratio.toFixed(2)}x`;
  return ratio >= 1
    ? [rectangle(centre, y + 3, length, 12, colours.faster), text(centre - 5, y, label, 'text-anchor="end"')]
    : [rectangle(centre - length, y + 3, length, 12, colours.slower), text(centre + 5, y, label)];
}

function panelsOf(runs: Run[], direction: string) {
  return runtimeNames.flatMap((runtime) => {
    const found = Object.keys(charted).flatMap((suite) => findRun(runs, suite, runtime) ?? []);
    const bars = found.flatMap(({ suite, figures }) =>
      ratios(
        figures,
        direction,
        comparisonNamed(suite, charted[suite as keyof typeof charted]) as Comparison,
      ),
    );
    return found.length > 0 ? [{ title: runtimeTitle(found[0]), bars }] : [];
  });
}

/** Default settings against the faster peer: a row for each document, a panel for each runtime and direction. */
export function drawChart(runs: Run[]): string {
  const width = labelWidth + panelWidth * Math.max(3, panelsOf(runs, 'decode').length);
  const shapes = [
    text(
      10,
      8,
      'Speed of cborkit with default settings, against the faster of cbor-x and json-pack',
      'font-size="15" font-weight="600"',
    ),
    rectangle(10, 35, 12, 12, colours.slower),
    text(27, 32, 'slower'),
    rectangle(80, 35, 12, 12, colours.faster),
    text(97, 32, 'faster'),
    text(
      150,
      32,
      'Logarithmic scale; bars end at 0.25x and 4x. From cardano down, the peers copy too.',
      `fill="${colours.faint}"`,
    ),
  ];
  let top = 62;
  for (const direction of ['encode', 'decode']) {
    const panels = panelsOf(runs, direction);
    const documents = unique(
      panels.flatMap(({ bars }) => bars.filter(({ value }) => value).map(({ document }) => document)),
    );
    const rowTop = (row: number) => top + 22 + row * rowHeight;
    shapes.push(text(10, top, direction, 'font-size="14" font-weight="600"'));
    for (const [row, document] of documents.entries()) {
      if (row % 2 === 0) shapes.push(rectangle(4, rowTop(row), width - 8, rowHeight, colours.band));
      shapes.push(text(10, rowTop(row), document));
    }
    for (const [column, { title, bars }] of panels.entries()) {
      const centre = labelWidth + panelWidth * (column + 0.5);
      shapes.push(
        text(centre, top, title, 'text-anchor="middle" font-weight="600"'),
        ...documents.flatMap((name, row) =>
          bar(centre, rowTop(row), bars.find(({ document }) => document === name)?.value),
        ),
        rectangle(centre - 0.5, rowTop(0), 1, documents.length * rowHeight, colours.text),
      );
    }
    top = rowTop(documents.length) + 14;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${top}" viewBox="0 0 ${width} ${top}" font-family="system-ui, sans-serif" font-size="12" fill="${colours.text}">`,
    '<title>Speed of cborkit against the faster peer</title>',
    rectangle(0, 0, width, top, '#fff'),
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
