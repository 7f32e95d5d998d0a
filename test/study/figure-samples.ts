import type { Figure } from '../../shared/contract/plot.ts';
import { seededRandom } from '../../shared/dsp/random.ts';

const NAMES = [
  'PCA',
  'Left forehead, FastICA, Forehead and cheeks, dimension 11, MM2, narrow band',
  'WWW_a_name_from_a_file_without_any_space_MMMMMMMMMMMMMMMMMMMMMMMMMMMM',
  'Щёки и лоб <b>&"ΔSNR"',
];

/** Every kind of figure, with `count` conditions. */
export function sampleFigures(count: number, names = NAMES): Figure[] {
  const random = seededRandom(count);
  const categories = Array.from({ length: count }, (_, i) => `${names[i % names.length]} ${i + 1}`);
  const draws = (length: number, centre = 0): number[] => Array.from({ length }, () => centre + random.normal());
  const marks = categories.map((_, i) => ['', '***', 'too few subjects for a test, so there is no p-value'][i % 3]);
  const x = [1, 2, 5, 10, 11, 12, 20, 50, 100];
  const common = { caption: names.join(', '), xLabel: names[1], yLabel: names[1], series: [] };
  const levels = [0, 0.01, 0.02].map((y) => ({ y, label: `+1.96 SD ${y}` }));
  const figures: Record<string, Partial<Figure>> = {
    boxes: {
      categories,
      levels,
      boxes: names.map((name) => ({ name, marks, values: categories.map((_, i) => draws(i % 19)) })),
    },
    intervals: {
      categories,
      intervals: ['ANOVA', 'ANCOVA'].map((name) => ({
        name,
        marks,
        values: draws(count).map((value, i) => (i === 1 ? null : { value, interval: [value - 1, value + 1] })),
      })),
    },
    bars: { categories, series: [{ name: '', kind: 'bars', x: [...categories.keys()], y: draws(count, 123_456) }] },
    matrix: {
      matrix: {
        label: 'Accuracy (%)',
        rows: categories,
        columns: categories,
        digits: 1,
        values: categories.map(() => [null, ...draws(count - 1, -100)]),
      },
    },
    lines: {
      isLogX: true,
      levels,
      series: categories.map((name) => {
        const y = draws(x.length);
        return { name, kind: 'line', x, y, low: y.map((value) => value - 1), high: y.map((value) => value + 1) };
      }),
    },
    scatter: { hasIdentity: true, series: [{ name: '', kind: 'dots', x: draws(count, 1e6), y: draws(count, 1e6) }] },
    map: { xRange: [-1, 1], yRange: [-1, 1], heat: { label: 'Accuracy', values: [draws(2), [null, 1]] } },
    empty: { series: [{ name: 'Nothing', kind: 'dots', x: [], y: [] }] },
  };
  return Object.entries(figures).map(([kind, own]) => ({ ...common, title: `${kind} of ${names[2] ?? ''}`, ...own }));
}
