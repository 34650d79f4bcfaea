// The speeds that the project holds itself to. A run prints them; the page shows only what was measured.
import { geometricMean } from '../measure/statistics.js';
import { type Figure, findRun, type Run, runtimeTitle } from '../results.js';
import { comparisonNamed, suiteNamed } from '../suites/index.js';
import type { Comparison } from '../suites/suite.js';
import { highestFigure, knownValues, lowestFigure, ratios, unique } from './ratios.js';
import { formatRatio, table } from './tables.js';

export interface Target {
  title: string;
  goal: string;
  suite: string;
  /** The verdict and its figure, or nothing when the figures do not cover the target. */
  judge(figures: Figure[]): string | undefined;
}

const verdict = (isMet: boolean, detail: string) => `${isMet ? 'met' : '**missed**'}: ${detail}`;

/** Ratios for a column of a suite's table. A document that cborkit itself fails on misses the target. */
function judgeRatios(suite: string, label: string, measure: string, judge: (values: number[]) => string) {
  const comparison = comparisonNamed(suite, label) as Comparison;
  return (figures: Figure[]) => {
    const failed = figures.find((figure) => figure.library === comparison.library && figure.failure);
    if (failed) return verdict(false, `fails on ${failed.document}`);
    const values = knownValues(ratios(figures, measure, comparison));
    return values.length > 0 ? judge(values) : undefined;
  };
}

interface SpeedGoal {
  mean: number;
  /** What no single document may fall under. */
  floor?: number;
  directions?: string[];
}

function speed(title: string, suite: string, label: string, goal: SpeedGoal): Target[] {
  const { mean, floor = 0, directions = ['encode', 'decode'] } = goal;
  const judge = (values: number[]) => {
    const [average, lowest] = [geometricMean(values), Math.min(...values)];
    // A narrow miss must not round up to the goal.
    const shown = average < mean ? Math.min(average, mean - 0.01) : average;
    const detail = `${formatRatio(shown)}, lowest ${formatRatio(lowest)}`;
    if (!floor && average >= mean && lowest < mean) return `met on average: ${detail}`;
    return verdict(average >= mean && lowest >= floor, detail);
  };
  return directions.map((direction) => ({
    title: directions.length > 1 ? `${title}, ${direction}` : title,
    goal: `${mean}x${floor ? `, none under ${floor}x` : ''}`,
    suite,
    judge: judgeRatios(suite, label, direction, judge),
  }));
}

const growth = (measure: string): Target => ({
  title: `Ten times the size, ${measure.split(',')[0]} per byte`,
  goal: 'none over 1.3x',
  suite: 'scale',
  judge: judgeRatios('scale', 'cborkit growth', measure, (values) =>
    verdict(Math.max(...values) <= 1.3, `highest ${formatRatio(Math.max(...values))}`),
  ),
});

const atMost = (title: string, suite: string, document: string, limit: number, unit: string): Target => ({
  title,
  goal: `at most ${limit} ${unit}`,
  suite,
  judge(figures) {
    const figure = figures.find((each) => each.document === document);
    if (figure?.value === undefined) return figure?.failure && verdict(false, figure.failure);
    return verdict(figure.value <= limit, `${Math.ceil(figure.value)} ${unit}`);
  },
});

const keepsSpeed = (direction: string): Target => ({
  title: `Speed after a disturbance, ${direction}`,
  goal: 'none under 0.8x',
  suite: 'cliff',
  judge(figures) {
    const worst = lowestFigure(figures.filter(({ measure }) => measure === direction));
    return (
      worst &&
      verdict(worst.value >= 0.8, `${formatRatio(worst.value)}, ${worst.library} after ${worst.document}`)
    );
  },
});

const hostileTime: Target = {
  title: 'Slowest hostile megabyte',
  goal: 'under 1000 ms',
  suite: 'hostile',
  judge(figures) {
    const worst = figures.find(({ failure }) => failure) ?? highestFigure(figures);
    if (!worst) return;
    const { value = Number.POSITIVE_INFINITY, document, library } = worst;
    return verdict(value < 1000, `${Math.ceil(value)} ms, ${document} to ${library}`);
  },
};

const decoding = ['decode'];

export const targets: Target[] = [
  ...speed('Documents against the faster peer', 'codec', 'default', { mean: 1.3, floor: 1 }),
  ...speed('Protocol data, both copying', 'protocol', 'copy', { mean: 1 }),
  ...speed('Protocol data, both returning views', 'protocol', 'view', { mean: 1 }),
  ...speed('Small messages, all copying', 'messages', 'copy', { mean: 1.25 }),
  ...speed('Small messages, all returning views', 'messages', 'view', { mean: 1.25 }),
  ...['encode', 'decode'].map(keepsSpeed),
  ...speed('`jit()` against the faster peer', 'jit', 'to peer', { mean: 2 }),
  ...speed('Counting memory against not counting', 'counting', 'ratio', { mean: 0.97, directions: decoding }),
  ...speed('CDDL validation against decoding', 'cddl', 'validate', { mean: 0.5, directions: decoding }),
  ...speed('Generated CDDL codec against the generic one', 'cddl', 'generated', {
    mean: 0.5,
    directions: decoding,
  }),
  atMost("Loading Conway's schema", 'cddl-load', 'conway', 100, 'ms'),
  hostileTime,
  ...speed('Plugins against the bare core', 'plugins', 'ratio', { mean: 0.95 }),
  ...speed('Schema against generic decoding', 'schema', 'to generic', {
    mean: 1,
    floor: 1,
    directions: decoding,
  }),
  ...speed('Schema against the faster peer', 'schema', 'to peer', { mean: 2 }),
  ...speed('Compiled schema (opt-in) against the faster peer', 'schema', 'compiled to peer', { mean: 2 }),
  ...speed('JSON bridge against JSON and cbor-x', 'bridge', 'ratio', { mean: 1 }),
  ...speed('Deterministic encoding against cborg', 'deterministic', 'ratio', {
    mean: 4,
    directions: ['encode'],
  }),
  ...speed('DAG-CBOR against @ipld/dag-cbor', 'dag-cbor', 'to @ipld', { mean: 3 }),
  ...speed('DAG-CBOR against @atcute/cbor', 'dag-cbor', 'to @atcute', { mean: 1 }),
  ...speed('64 KiB chunks against in memory', 'stream', 'ratio', { mean: 0.7, directions: decoding }),
  ...speed('The same, with the standard tags', 'stream', 'with tags', { mean: 0.7, directions: decoding }),
  atMost('Resident memory for a 1 GB sequence', 'long-sequence', '1 GB', 150, 'MB'),
  ...speed('Well-formedness against decoding', 'raw', 'check', { mean: 3, directions: decoding }),
  ...speed('`rawAt` against decoding', 'raw', 'lookup', { mean: 3, directions: decoding }),
  ...['encode', 'decode'].flatMap((direction) => [
    growth(`${direction} time, ns per byte`),
    growth(`${direction} memory, bytes per byte`),
  ]),
  atMost('Size of the core', 'size', 'core', 11_260, 'bytes'),
  atMost('Size of decoding alone', 'size', 'core, decoding alone', 6000, 'bytes'),
  ...['text-tags', 'strict-float', 'simple-values'].map((name) =>
    atMost(`Size that ${name} adds`, 'size', `+ ${name}`, 1500, 'bytes'),
  ),
];

/** Targets by row and Node versions by column. */
export function targetsTable(runs: Run[], shown = targets): string {
  const nodeRuns = runs.filter(({ runtime }) => runtime.startsWith('node'));
  const runtimes = unique(nodeRuns.map(({ runtime }) => runtime)).sort();
  const titles = runtimes.map((name) =>
    runtimeTitle(nodeRuns.find(({ runtime }) => runtime === name) as Run),
  );
  const cell = ({ suite, judge }: Target, runtime: string) => {
    const run = findRun(runs, suite, suiteNamed(suite).scope === 'once' ? 'any' : runtime);
    return (run && judge(run.figures)) ?? 'not measured';
  };
  const rows = shown.map((target) => [
    target.title,
    target.goal,
    ...runtimes.map((name) => cell(target, name)),
  ]);
  return table([['Target', 'Goal', ...titles], ...rows], Number.POSITIVE_INFINITY);
}
