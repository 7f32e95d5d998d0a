import type { Figure } from '../../contract/plot.ts';
import { blandAltmanPlot } from '../../review/agreement-plots.ts';
import { counted, fixed, percent } from '../../text/format.ts';
import { fittedLine } from '../statistics/variance.ts';
import {
  type Condition,
  type Figures,
  figuresOf,
  scoredOf,
  subjectCount,
  valuesOf,
  type WindowRow,
} from './conditions.ts';
import { rangeText } from './tests.ts';

const MOST_POINTS = 1500;

const thinned = <Item>(items: Item[]): Item[] =>
  items.filter((_, i) => i % Math.ceil(items.length / MOST_POINTS) === 0);

function countText(rows: WindowRow[]): string {
  const text = `${counted(rows.length, 'window')} of ${counted(subjectCount(rows), 'subject')}`;
  return rows.length > MOST_POINTS ? `${text} (${thinned(rows).length} are drawn)` : text;
}

/** One point for each subject. */
export function boxPlot(
  title: string,
  yLabel: string,
  categories: string[],
  boxes: NonNullable<Figure['boxes']>,
): Figure {
  const counts = boxes.flatMap(({ values }) => values.flatMap(({ length }) => length || []));
  const caption = `Each point is one subject (n = ${counts.length > 0 ? rangeText(counts) : 0}).`;
  return { title, caption, xLabel: '', yLabel, categories, series: [], boxes };
}

export const percentsOf = (condition: Condition, key: keyof Figures): number[] =>
  valuesOf(condition, key).map((share) => 100 * share);

/** Figure 4 of Wedekind et al. 2017. */
export function gainPlot({ label, rows }: Condition): Figure {
  const all = rows.filter(({ inputQuality, quality }) => inputQuality !== null && quality !== null);
  const points = thinned(all).map(({ inputQuality, quality }) => ({
    x: Number(inputQuality),
    y: Number(quality) - Number(inputQuality),
  }));
  return {
    title: label,
    caption: `${countText(all)}.`,
    xLabel: 'Input SNR (dB)',
    yLabel: 'ΔSNR (dB)',
    levels: [{ y: 0, label: 'no change' }],
    series: [{ name: '', kind: 'dots', x: points.map(({ x }) => x), y: points.map(({ y }) => y) }],
  };
}

export function agreementPlot({ label, rows }: Condition): Figure {
  const pairs = scoredOf(rows);
  const plot = blandAltmanPlot(`Bland-Altman: ${label}`, pairs);
  const series = plot.series.map((one) => ({ ...one, x: thinned(one.x), y: thinned(one.y) }));
  return { ...plot, series, caption: `${countText(pairs)}.` };
}

/** Figure 8 of Macwan et al. 2018. */
export function correlationPlot(condition: Condition): Figure {
  const pairs = scoredOf(condition.rows);
  const { pearsonR, within2p5Bpm, within5Bpm } = figuresOf(condition.rows);
  const references = pairs.map(({ referenceBpm }) => referenceBpm);
  const line = fittedLine(
    references,
    pairs.map(({ bpm }) => bpm),
  );
  const ends = [Math.min, Math.max].map((pick) => references.reduce((a, b) => pick(a, b), references[0]));
  const points = thinned(pairs);
  const facts = [
    countText(pairs),
    line && `r = ${fixed(pearsonR, 2)}`,
    line && `y = ${fixed(line.slope, 2)}x ${line.intercept < 0 ? '−' : '+'} ${fixed(Math.abs(line.intercept), 1)}`,
    within2p5Bpm !== null && `${percent(within2p5Bpm)} within 2.5 bpm`,
    within5Bpm !== null && `${percent(within5Bpm)} within 5 bpm`,
  ];
  const series: Figure['series'] = [
    { name: '', kind: 'dots', x: points.map(({ referenceBpm }) => referenceBpm), y: points.map(({ bpm }) => bpm) },
  ];
  if (line)
    series.push({ name: 'Fitted line', kind: 'line', x: ends, y: ends.map((x) => line.slope * x + line.intercept) });
  return {
    title: condition.label,
    caption: `${facts.filter(Boolean).join(', ')}.`,
    xLabel: 'Reference (bpm)',
    yLabel: 'Measured (bpm)',
    hasIdentity: true,
    series,
  };
}
