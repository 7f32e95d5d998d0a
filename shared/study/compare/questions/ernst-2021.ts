import type { Figure } from '../../../contract/plot.ts';
import { median } from '../../../dsp/statistics.ts';
import { fixed } from '../../../text/format.ts';
import { groupBy, meanAndSpread, meanOf, present } from '../../findings.ts';
import { type Condition, valuesOf } from '../conditions.ts';
import type { Chapter } from '../contrasts.ts';
import { labelOf } from '../names.ts';
import { boxPlot, percentsOf } from '../plots.ts';
import { withoutBounds } from '../sections.ts';
import { rangeText } from '../tests.ts';

const BEST_SHOWN = 10;

const accuracyOf = (condition: Condition): number | null => meanOf(percentsOf(condition, 'right'));

function medianSnrOf({ rows }: Condition): number | null {
  const snrs = present(rows.map(({ quality }) => quality));
  return snrs.length > 0 ? median(snrs) : null;
}

/** Figures 4 and 5 of Ernst et al. 2021, for any methods. */
export function roiAgainstMethod(all: Condition[]): Chapter[] {
  const conditions = withoutBounds(all).filter((one) => one.modality === 'camera' && accuracyOf(one) !== null);
  if (conditions.length === 0) return [];
  const rois = [...new Set(conditions.map(({ roi }) => roi))];
  const methods = groupBy(conditions, (one) => labelOf({ ...one, roi: '' }));
  const subjects = rangeText(conditions.map((one) => valuesOf(one, 'right').length));
  const map = (title: string, label: string, digits: number, of: (one: Condition) => number | null): Figure => ({
    ...{ title, caption: `n = ${subjects} subjects in each cell.`, xLabel: 'ROI', yLabel: '', series: [] },
    matrix: {
      ...{ label, digits, rows: [...methods.keys()], columns: rois.map((roi) => roi || 'As recorded') },
      values: [...methods.values()].map((own) =>
        rois.map((roi) => own.filter((one) => one.roi === roi).map(of)[0] ?? null),
      ),
    },
  });
  const best = [...conditions]
    .sort((a, b) => Number(accuracyOf(b)) - Number(accuracyOf(a)) || Number(medianSnrOf(b)) - Number(medianSnrOf(a)))
    .slice(0, BEST_SHOWN);
  const spread = boxPlot(
    'The most accurate combinations',
    'Accuracy (%)',
    best.map(({ label }) => label),
    [{ name: '', values: best.map((one) => percentsOf(one, 'right')) }],
  );
  return [
    {
      title: 'ROI against method',
      notes: [
        `Accuracy is the share of windows within 5 bpm or 10% of the reference, as the mean over subjects; a window without a rate is not right. The table has the best ${best.length} of ${conditions.length} combinations, with ties settled by SNR; subjects.csv has all.`,
        'Ernst et al. 2021 (Figures 4 and 5, 140 subjects) found hue the best, with 74.1% on the glabella and 73.4% on the forehead, and then NTSC quadrature. The cheeks did worse.',
      ],
      table: [
        ['Combination', 'Accuracy (%)', 'Median SNR (dB)', 'Subjects'],
        ...best.map((one) => [
          ...[one.label, meanAndSpread(percentsOf(one, 'right'), 1)],
          ...[fixed(medianSnrOf(one), 1), String(valuesOf(one, 'right').length)],
        ]),
      ],
      plots: [
        { ...spread, yRange: [0, 100] },
        map('Accuracy', 'Accuracy (%)', 0, accuracyOf),
        map('Median SNR of the windows', 'SNR (dB)', 1, medianSnrOf),
      ],
    },
  ];
}
