import type { Figure } from '../../contract/plot.ts';
import type { StudySection } from '../../contract/study.ts';
import { standardDeviation } from '../../dsp/statistics.ts';
import { fixed, percent } from '../../text/format.ts';
import { groupBy, meanAndSpread, meanOf, withoutEmptyColumns } from '../findings.ts';
import { type Condition, figuresOf, isBound, scoredOf, subjectCount, valuesOf, type WindowRow } from './conditions.ts';
import { BOUND_NOTE, labelOf, MEASURES } from './names.ts';
import { agreementPlot, boxPlot, gainPlot } from './plots.ts';
import { rangeText } from './tests.ts';

const MOST_PLOTS = 12;
const MOST_BOXES = 24;

const share = (value: number | null): string => (value === null ? '-' : percent(value));

export const withoutBounds = (conditions: Condition[]): Condition[] => conditions.filter((one) => !isBound(one));

/** The first few get a plot each, and a note says so. */
function plotEach(
  conditions: Condition[],
  plot: (condition: Condition) => Figure,
): Required<Pick<StudySection, 'notes' | 'plots'>> {
  const all = withoutBounds(conditions);
  return {
    notes:
      all.length > MOST_PLOTS
        ? [`The first ${MOST_PLOTS} of ${all.length} conditions are plotted; windows.csv has all.`]
        : [],
    plots: all.slice(0, MOST_PLOTS).map(plot),
  };
}

export function qualityTable(conditions: Condition[]): StudySection {
  const [{ modality }] = conditions;
  const { name, unit, digits } = MEASURES[modality];
  const rows = conditions.map((one) => [
    one.label,
    ...(['inputQuality', 'quality', 'gain'] as const).map((key) => meanAndSpread(valuesOf(one, key), digits)),
    isBound(one) ? '' : share(meanOf(valuesOf(one, 'bestSelected'))),
    String(valuesOf(one, 'quality').length),
  ]);
  return {
    title: `${modality === 'ecg' ? 'ECG' : 'Camera'}: ${name}, as mean ± SD of the subjects' means`,
    notes: [
      modality === 'ecg'
        ? "ACC is the share of true beats among the true, false and missed ones. The input's is the mean over the leads."
        : "The SNR is taken at the reference's rate. The input's is that of the best input signal.",
      ...(conditions.some(isBound) ? [BOUND_NOTE] : []),
    ],
    table: withoutEmptyColumns([
      [
        'Condition',
        `Input ${name}${unit}`,
        `Output ${name}${unit}`,
        `Δ${name}${unit}`,
        'Best one selected',
        'Subjects',
      ],
      ...rows,
    ]),
  };
}

export function qualitySection(conditions: Condition[]): StudySection {
  const [{ modality }] = conditions;
  const { name, unit } = MEASURES[modality];
  const section = qualityTable(conditions);
  const { notes, plots } = plotEach(modality === 'camera' ? conditions : [], gainPlot);
  const boxes = Array.from({ length: Math.ceil(conditions.length / MOST_BOXES) }, (_, page) => {
    const shown = conditions.slice(page * MOST_BOXES, (page + 1) * MOST_BOXES);
    return boxPlot(
      `${name} of the input and of the chosen component`,
      name + unit,
      shown.map(({ label }) => label),
      [
        { name: 'Input', values: shown.map((one) => valuesOf(one, 'inputQuality')) },
        { name: 'Output', values: shown.map((one) => valuesOf(one, 'quality')) },
      ],
    );
  });
  return { ...section, notes: [...section.notes, ...notes], plots: [...boxes, ...plots] };
}

const RATE_HEADER = ['Coverage', 'MAE (bpm)', 'RMSE (bpm)', 'r', '≤ 2.5 bpm', '≤ 5 bpm', 'IEC', 'Windows', 'Subjects'];

function rateCells(rows: WindowRow[]): string[] {
  const { coverage, maeBpm, rmseBpm, pearsonR, within2p5Bpm, within5Bpm, withinIec } = figuresOf(rows);
  const scored = scoredOf(rows);
  return [
    ...[share(coverage), fixed(maeBpm, 1), fixed(rmseBpm, 1), fixed(pearsonR, 2)],
    ...[within2p5Bpm, within5Bpm, withinIec].map(share),
    ...[scored.length, subjectCount(scored)].map(String),
  ];
}

export function rateTable(conditions: Condition[]): StudySection {
  return {
    title: 'Heart rate, over all windows',
    notes: [
      'Coverage is the share of windows with a rate. The other columns are of the windows that have a rate and a reference. IEC means within 5 bpm or 10%, whichever is larger.',
    ],
    table: [['Condition', ...RATE_HEADER], ...conditions.map(({ label, rows }) => [label, ...rateCells(rows)])],
  };
}

export function rateSection(conditions: Condition[]): StudySection {
  const section = rateTable(conditions);
  const { notes, plots } = plotEach(conditions, agreementPlot);
  return { ...section, notes: [...section.notes, ...notes], plots };
}

export function sweepSections(conditions: Condition[]): StudySection[] {
  const swept = conditions.filter(({ dimension }) => dimension !== null);
  const curves = [...groupBy(swept, (one) => labelOf({ ...one, dimension: null }))];
  if (!curves.some(([, points]) => points.length > 1)) return [];
  const series = curves.map(([name, unordered]): Figure['series'][number] => {
    const points = [...unordered].sort((a, b) => Number(a.dimension) - Number(b.dimension));
    const at = (deviations: number): (number | null)[] =>
      points.map((one) => {
        const values = valuesOf(one, 'quality');
        const centre = meanOf(values);
        return centre === null || values.length < 2 ? centre : centre + deviations * standardDeviation(values, 1);
      });
    const x = points.map(({ dimension }) => Number(dimension));
    return { name, kind: isBound(points[0]) ? 'dashed' : 'line', x, y: at(0), low: at(-1), high: at(1) };
  });
  const { name, unit } = MEASURES[conditions[0].modality];
  const caption = `Mean ± SD over subjects (n = ${rangeText(swept.map((one) => valuesOf(one, 'quality').length))}).`;
  const plot = {
    title: 'The best and the selected component',
    caption,
    xLabel: 'Dimension',
    yLabel: name + unit,
    series,
  };
  return [{ title: 'Delay embedding', notes: [], plots: [plot] }];
}

export function breakdown(conditions: Condition[], by: 'group' | 'subject'): StudySection[] {
  const { name, unit, digits } = MEASURES[conditions[0].modality];
  const rows = withoutBounds(conditions).flatMap(({ label, rows: all }) =>
    [...groupBy(all, (row) => row[by])]
      .filter(([key]) => key)
      .map(([key, own]) => [key, label, fixed(figuresOf(own).quality, digits), ...rateCells(own)]),
  );
  if (rows.length === 0) return [];
  const table = [[by === 'group' ? 'Group' : 'Subject', 'Condition', name + unit, ...RATE_HEADER], ...rows];
  return [
    {
      title: `By ${by}`,
      notes: [],
      table: withoutEmptyColumns(by === 'group' ? table : table.map((row) => row.slice(0, -1))),
    },
  ];
}
