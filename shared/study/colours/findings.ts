import type { Figure } from '../../contract/plot.ts';
import type { StudySection } from '../../contract/study.ts';
import { argMax, mean, sum } from '../../dsp/statistics.ts';
import { counted, percent } from '../../text/format.ts';
import { boxPlot } from '../compare/plots.ts';
import { type Findings, groupBy, type Membership, meanOf, someOf, withoutEmptyColumns } from '../findings.ts';
import { directionsOf, type Grid, KNOWN_WEIGHTS } from './search.ts';

/** One recording's count of right windows for each direction. */
export interface ColourCounts extends Membership {
  windows: number;
  hits: number[];
  /** For red, green and blue: in how many of the windows it does not vary. */
  dead: Record<string, number>;
}

interface Optimum {
  name: string;
  /** Each subject's accuracy in every direction. */
  subjects: Float64Array[];
  accuracy: Float64Array;
  best: number;
  /** For each subject. Empty where there is only one. */
  heldOut: number[];
}

const MAP_CELLS = 48;
const ALL = 'All subjects';
const KNOWN = Object.keys(KNOWN_WEIGHTS);

function subjectAccuracy(recordings: ColourCounts[]): Float64Array {
  const windows = recordings.reduce((total, recording) => total + recording.windows, 0);
  return Float64Array.from(
    recordings[0].hits,
    (_, d) => recordings.reduce((total, { hits }) => total + hits[d], 0) / windows,
  );
}

/** Of the directions that tie for the top, the one nearest to their middle, which is the least likely to be luck. */
function bestOf(accuracy: Float64Array, directions: Float64Array): number {
  const top = accuracy[argMax(accuracy)];
  const tied = [...accuracy.keys()].filter((d) => accuracy[d] >= top - 1e-9);
  const middle = [0, 1, 2].map((c) => mean(tied.map((d) => directions[3 * d + c])));
  return tied[argMax(tied.map((d) => middle.reduce((total, weight, c) => total + weight * directions[3 * d + c], 0)))];
}

function optimumOf(name: string, counts: ColourCounts[], directions: Float64Array): Optimum {
  const subjects = [...groupBy(counts, ({ subject }) => subject).values()].map(subjectAccuracy);
  const total = subjects[0].map((_, d) => sum(subjects.map((own) => own[d])));
  const bestWithout = (own: Float64Array): number =>
    bestOf(
      total.map((all, d) => all - own[d]),
      directions,
    );
  return {
    name,
    subjects,
    accuracy: total.map((all) => all / subjects.length),
    best: bestOf(total, directions),
    heldOut: subjects.length > 1 ? subjects.map((own) => own[bestWithout(own)]) : [],
  };
}

/** A dead channel scores nothing, so its mean would tell of the recordings and not of the colour. */
function deadChannels(counts: ColourCounts[]): { warnings: string[]; groups: [string, ColourCounts[]][] } {
  const all = new Set(counts.map(({ subject }) => subject)).size;
  const found = Object.keys(counts[0].dead).flatMap((colour) => {
    const names = [...new Set(counts.filter(({ dead }) => dead[colour] > 0).map(({ subject }) => subject))];
    const [dead, windows] = [counts.map((one) => one.dead[colour]), counts.map((one) => one.windows)].map(sum);
    const live = counts.filter(({ subject }) => !names.includes(subject));
    const row = `Live ${colour}`;
    const warning = `The ${colour} channel is dead in ${names.length} of ${counted(all, 'subject')} (${someOf(names, ', ')}): it does not vary in ${dead} of all ${windows} windows. There its weight has no effect, and ${colour} alone is never right.`;
    return names.length === 0
      ? []
      : [{ row, live, warning: warning + (live.length > 0 ? ` The row "${row}" leaves them out.` : '') }];
  });
  return {
    warnings: found.map(({ warning }) => warning),
    groups: found.filter(({ live }) => live.length > 0).map(({ row, live }) => [row, live]),
  };
}

function subjectSection(counts: ColourCounts[], { subjects, heldOut }: Optimum): StudySection {
  const rows = [...groupBy(counts, ({ subject }) => subject)].map(([subject, own], s) => [
    subject,
    String(sum(own.map(({ windows }) => windows))),
    heldOut.length > 0 ? percent(heldOut[s]) : '-',
    ...KNOWN.map((_, d) => percent(subjects[s][d])),
    Object.keys(own[0].dead)
      .filter((colour) => own.some(({ dead }) => dead[colour] > 0))
      .join(', '),
  ]);
  return {
    title: 'By subject',
    notes: [],
    table: withoutEmptyColumns([['Subject', 'Windows', 'Held out', ...KNOWN, 'Dead channels'], ...rows]),
  };
}

function spreadOf({ subjects, best, heldOut }: Optimum): Figure {
  const shares = [subjects.map((own) => own[best]), heldOut, ...KNOWN.map((_, d) => subjects.map((own) => own[d]))];
  const values = shares.map((own) => own.map((share) => 100 * share));
  const names = ['Best weights, fitted', 'Best weights, held out', ...KNOWN];
  return { ...boxPlot(ALL, 'Accuracy (%)', names, [{ name: '', values }]), yRange: [0, 100] };
}

function mapOf({ name, subjects, accuracy, best }: Optimum, directions: Float64Array): Figure {
  const cellOf = (weight: number): number => Math.min(MAP_CELLS - 1, Math.floor(((weight + 1) / 2) * MAP_CELLS));
  const values = Array.from({ length: MAP_CELLS }, () => Array<number | null>(MAP_CELLS).fill(null));
  for (const [d, share] of accuracy.entries()) {
    const [row, column] = [values[cellOf(directions[3 * d + 2])], cellOf(directions[3 * d])];
    row[column] = Math.max(row[column] ?? 0, share);
  }
  const mark = (label: string, kind: 'crosses' | 'rings', d: number, colour: string): Figure['series'][number] => ({
    name: label,
    kind,
    colour,
    x: [directions[3 * d]],
    y: [directions[3 * d + 2]],
  });
  const series = [mark('Best', 'crosses', best, '#ff7a1a'), mark('O3C', 'rings', KNOWN.indexOf('O3C'), '#e69f00')];
  return {
    title: name,
    caption: `Mean over ${counted(subjects.length, 'subject')}.`,
    xLabel: 'Red weight',
    yLabel: 'Blue weight',
    xRange: [-1, 1],
    yRange: [-1, 1],
    heat: { label: 'Accuracy', values },
    series,
  };
}

export function colourFindings(counts: ColourCounts[], grid: Grid): Findings {
  const directions = directionsOf(grid);
  const groups = [
    ...groupBy(
      counts.filter(({ group }) => group),
      ({ group }) => group,
    ),
  ];
  const dead = deadChannels(counts);
  const optima = [[ALL, counts] as const, ...groups, ...dead.groups].map(([name, own]) =>
    optimumOf(name, own, directions),
  );
  const weightsOf = ({ best }: Optimum): [number, number, number] =>
    [0, 1, 2].map((c) => Number(directions[3 * best + c].toFixed(4))) as [number, number, number];
  const rows = optima.map((one) => [
    one.name,
    String(one.subjects.length),
    weightsOf(one)
      .map((weight) => weight.toFixed(2))
      .join(', '),
    percent(one.accuracy[one.best]),
    one.heldOut.length === 0 ? 'needs two subjects' : percent(mean(one.heldOut)),
    ...KNOWN.map((_, d) => percent(one.accuracy[d])),
  ]);
  return {
    title: 'Search for the best colour weights',
    weights: weightsOf(optima[0]),
    warnings: dead.warnings,
    sections: [
      {
        title: 'Accuracy',
        notes: [
          `The share of windows within 5 bpm or 10% of the reference, as the mean over subjects, for ${directions.length / 3 - KNOWN.length} directions of the ${grid.grid}.`,
          '"Fitted" flatters the weights, since they were chosen on these subjects. "Held out" scores each subject with the best weights of the others.',
        ],
        table: [['Group', 'Subjects', 'Best R, G, B', 'Fitted', 'Held out', ...KNOWN], ...rows],
        plots: [spreadOf(optima[0])],
      },
      {
        title: 'Accuracy maps',
        notes: ['The hemisphere of unit weights, seen along the green axis. Green is negative throughout.'],
        plots: optima.map((one) => mapOf(one, directions)),
      },
      subjectSection(counts, optima[0]),
    ],
    tables: {
      'weights.csv': optima.map((one) => {
        const [red, green, blue] = weightsOf(one);
        return {
          group: one.name,
          subjects: one.subjects.length,
          red,
          green,
          blue,
          fitted_accuracy: one.accuracy[one.best],
          held_out_accuracy: meanOf(one.heldOut),
        };
      }),
      'directions.csv': optima.flatMap(({ name, accuracy }) =>
        Array.from(accuracy, (share, d) => ({
          group: name,
          red: directions[3 * d],
          green: directions[3 * d + 1],
          blue: directions[3 * d + 2],
          accuracy: share,
        })),
      ),
    },
  };
}
