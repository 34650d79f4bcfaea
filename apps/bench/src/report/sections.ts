// The parts of docs/benchmarks.md that hold figures. Each answers one question; the results file has the rest.
import { headline, runtimeNames } from '../measure/runtime.js';
import { geometricMean } from '../measure/statistics.js';
import { type Figure, findRun, type Run, runtimeTitle } from '../results.js';
import { comparisonNamed } from '../suites/index.js';
import { highestFigure, knownValues, lowestFigure, ratios, unique } from './ratios.js';
import { formatNumber, formatRatio } from './tables.js';

const directions = ['encode', 'decode'];
const modes = ['default', 'copy', 'view'];

/** Each row is a title, a suite and one of its comparisons. */
const features = [
  ['`jit()`', 'faster peer', 'jit', 'to peer'],
  ['`jit()`', 'bare core', 'jit', 'to core'],
  ['Bound schema', 'generic codec', 'schema', 'to generic'],
  ['Compiled schema', 'faster peer', 'schema', 'compiled to peer'],
  ['CDDL validator', 'generic codec', 'cddl', 'validate'],
  ['Codec generated from CDDL', 'generic codec', 'cddl', 'generated'],
  ['Counting for `maxMemory`', 'not counting', 'counting', 'ratio'],
  ['Three plugins', 'bare core', 'plugins', 'ratio'],
  ['`deterministic()`', 'cborg', 'deterministic', 'ratio'],
  ['`dagCbor()`', '@ipld/dag-cbor', 'dag-cbor', 'to @ipld'],
  ['`dagCbor()`', '@atcute/cbor', 'dag-cbor', 'to @atcute'],
  ['JSON bridge', '`JSON` with cbor-x', 'bridge', 'ratio'],
  ['`decodeStream`, 64 KiB chunks', '`decodeSequence`', 'stream', 'ratio'],
  ['`isWellFormed`', '`decode`', 'raw', 'check'],
  ['`rawAt`, last leaf', '`decode`', 'raw', 'lookup'],
];

function table(head: string[], rows: string[][]): string {
  if (rows.length === 0) return 'Not measured.';
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

const figuresOf = (runs: Run[], suite: string, runtime = headline) =>
  findRun(runs, suite, runtime)?.figures ?? [];

function ratiosOf(runs: Run[], suite: string, label: string, measure: string, runtime = headline) {
  const comparison = comparisonNamed(suite, label);
  return comparison ? ratios(figuresOf(runs, suite, runtime), measure, comparison) : [];
}

function valueAt(figures: Figure[], wanted: Partial<Figure>): string {
  const matches = (figure: Figure) =>
    Object.entries(wanted).every(([key, is]) => figure[key as keyof Figure] === is);
  const value = figures.find(matches)?.value;
  return value === undefined ? '' : formatNumber(value);
}

/** The geometric mean, and the lowest in brackets. */
function summary(values: number[]): string {
  if (values.length < 2) return formatRatio(values[0]);
  return `${formatRatio(geometricMean(values))} (${formatRatio(Math.min(...values))})`;
}

function speeds(runs: Run[], suites: string[]): string {
  const rows = suites.flatMap((suite) => {
    const figures = figuresOf(runs, suite);
    return unique(figures.map(({ document }) => document)).map((document) => [
      document,
      ...directions.flatMap((measure) => [
        valueAt(figures, { document, measure, library: 'cborkit' }),
        ...modes.map((mode) =>
          formatRatio(
            ratiosOf(runs, suite, mode, measure).find((ratio) => ratio.document === document)?.value,
          ),
        ),
      ]),
    ]);
  });
  return table(['Data', 'Encode, MB/s', ...modes, 'Decode, MB/s', ...modes], rows);
}

function runtimes(runs: Run[]): string {
  const rows = runtimeNames.flatMap((runtime) => {
    const run = findRun(runs, 'codec', runtime);
    const cells = (suite: string, label: string) =>
      directions.map((measure) => summary(knownValues(ratiosOf(runs, suite, label, measure, runtime))));
    return run
      ? [
          [
            runtimeTitle(run),
            ...cells('codec', 'default'),
            ...cells('protocol', 'copy'),
            ...cells('jit', 'to peer'),
          ],
        ]
      : [];
  });
  return table(
    [
      'Runtime',
      'Documents, encode',
      'decode',
      'Protocol data, encode',
      'decode',
      '`jit()`, encode',
      'decode',
    ],
    rows,
  );
}

/** A row for each document and thing measured, and a column for each library. */
function byLibrary(figures: Figure[], corner: string, title: (figure: Figure) => string): string {
  const libraries = unique(figures.map(({ library }) => library));
  const rows = unique(figures.map(title)).map((name) => {
    const own = figures.filter((figure) => title(figure) === name);
    return [name, ...libraries.map((library) => valueAt(own, { library }))];
  });
  return table([corner, ...libraries], rows);
}

function cliffs(runs: Run[]): string {
  const measured = runtimeNames.flatMap((runtime) => findRun(runs, 'cliff', runtime) ?? []);
  const subjects = unique(measured.flatMap(({ figures }) => figures.map(({ library }) => library)));
  const worst = (figures: Figure[], subject: string, direction: string) =>
    formatRatio(
      lowestFigure(figures.filter(({ library, measure }) => library === subject && measure === direction))
        ?.value,
    );
  const rows = measured.map((run) => [
    runtimeTitle(run),
    ...subjects.map((subject) =>
      directions.flatMap((direction) => worst(run.figures, subject, direction) || []).join(', '),
    ),
  ]);
  return table(['Encode, decode', ...subjects], rows);
}

function featureTable(runs: Run[]): string {
  const rows = features.map(([title, rival, suite, label]) => [
    title,
    rival,
    ...directions.map((measure) => summary(knownValues(ratiosOf(runs, suite, label, measure)))),
  ]);
  return table(
    ['Feature', 'Against', 'Encode', 'Decode'],
    rows.filter((row) => row[2] || row[3]),
  );
}

function startUp(runs: Run[]): string {
  const times = byLibrary(figuresOf(runs, 'start-up'), 'Milliseconds', ({ document }) => document);
  const load = valueAt(figuresOf(runs, 'cddl-load'), { document: 'conway' });
  return load ? `${times}\n\nParsing and binding the CDDL of Cardano's Conway era takes ${load} ms.` : times;
}

function largeInputs(runs: Run[]): string {
  const growth = (label: string, what: string) =>
    directions
      .map((direction) => knownValues(ratiosOf(runs, 'scale', label, `${direction} ${what}`)))
      .map((values) => (values.length > 0 ? formatRatio(Math.max(...values)) : ''))
      .join(', ');
  const [sequence] = figuresOf(runs, 'long-sequence');
  const slowest = highestFigure(figuresOf(runs, 'hostile'));
  const [once, tenfold] = ['blocks-x1', 'blocks-x10'].map(
    (name) =>
      figuresOf(runs, 'cddl').find(
        ({ document, library }) => document === name && library === 'cddl-validate',
      )?.value ?? Number.NaN,
  );
  const rows = [
    [
      'Time per byte at 10 MB over that at 1 MB (encode, decode)',
      growth('cborkit growth', 'time, ns per byte'),
    ],
    ['The same for cbor-x', growth('cbor-x growth', 'time, ns per byte')],
    ['Peak memory per byte at 10 MB over that at 1 MB', growth('cborkit growth', 'memory, bytes per byte')],
    ['Time per byte to validate with CDDL, for ten times the input', formatRatio(once / tenfold)],
    [
      `CPU time for 1 MB of hostile input (${slowest?.document})`,
      slowest ? `${Math.ceil(slowest.value)} ms` : '',
    ],
    [
      `Peak memory of a process that streams ${sequence?.document}`,
      sequence?.value ? `${Math.ceil(sequence.value)} MB` : '',
    ],
  ];
  return table(
    ['Measure', 'Highest'],
    rows.filter(([, value]) => /\d/.test(value)),
  );
}

/** Two programs to a row, which keeps the page short. */
function sizes(runs: Run[]): string {
  const cells = figuresOf(runs, 'size', 'any').map(({ document, value }) => [document, `${value}`]);
  const half = Math.ceil(cells.length / 2);
  const rows = cells.slice(0, half).map((cell, index) => [...cell, ...(cells[half + index] ?? ['', ''])]);
  return table(['Program', 'Bytes', 'Program', 'Bytes'], rows);
}

/** Every document on which a like-for-like ratio is clearly under 1. */
function losses(runs: Run[]): string {
  const contests = [
    ...[
      ['Both copying', 'copy'],
      ['Both returning views', 'view'],
    ].map(([title, label]) => ({ title, label, suites: ['codec', 'protocol', 'messages', 'mixed'] })),
    ...features
      .filter(([, , suite]) => !['stream', 'plugins', 'counting', 'cddl'].includes(suite))
      .map(([title, rival, suite, label]) => ({
        title: `${title} against ${rival}`,
        label,
        suites: [suite],
      })),
  ];
  const lines = contests.flatMap(({ title, label, suites }) => {
    const parts = directions.flatMap((measure) => {
      const lost = suites
        .flatMap((suite) => ratiosOf(runs, suite, label, measure))
        .filter(({ value }) => value && value < 0.95)
        .map(({ document, value }) => `${document} (${formatRatio(value)})`);
      return lost.length > 0 ? [`${measure === 'encode' ? 'encoding' : 'decoding'} ${lost.join(', ')}`] : [];
    });
    return parts.length > 0 ? [`- ${title}: ${parts.join('; ')}.`] : [];
  });
  return lines.join('\n') || 'No measured ratio is under 0.95x.';
}

function conditions(runs: Run[]): string {
  if (runs.length === 0) return 'Not measured.';
  const all = (pick: (run: Run) => string, among = runs) => unique(among.map(pick)).sort().join(', ');
  const quick = all(
    ({ suite }) => suite,
    runs.filter((run) => run.quick),
  );
  const caveat = quick && ` These suites have only rough figures, from \`--quick\`: ${quick}.`;
  return `Measured on ${all(({ date }) => date)} with ${all(({ machine }) => machine)}.${caveat}`;
}

export const sections: Record<string, (runs: Run[]) => string> = {
  conditions,
  documents: (runs) => speeds(runs, ['codec', 'mixed']),
  protocols: (runs) => speeds(runs, ['protocol', 'messages']),
  libraries: (runs) =>
    byLibrary(figuresOf(runs, 'libraries'), 'MB/s', ({ document, measure }) => `${measure} ${document}`),
  runtimes,
  cliffs,
  features: featureTable,
  'start-up': startUp,
  'large-inputs': largeInputs,
  sizes,
  losses,
};
