import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Sheet } from '../../main/report/pdf/sheet.ts';
import { studyPdf } from '../../main/study/study-pdf.ts';
import type { Figure } from '../../shared/contract/plot.ts';
import { layOut } from '../../shared/figure/layout.ts';
import type { Box, Shape } from '../../shared/figure/shapes.ts';
import { svgFileName, svgFileText } from '../../shared/figure/svg.ts';
import { TEXT_SIZE, TITLE_SIZE } from '../../shared/figure/text.ts';
import { pagesOf } from '../support/pdf.ts';
import { scratchFolder } from '../support/scratch.ts';
import { sampleFigures } from './figure-samples.ts';

const PAGE_HEIGHT = 660;
const sheet = new Sheet('', new Date(0));

/** As the PDF's font measures them, not as the layout does. A line of that font is 1.16 of its size high. */
function labelsOf(shapes: Shape[], down = 0): (Box & { text: string })[] {
  return shapes.flatMap((shape) => {
    if (shape.kind !== 'text') return shape.kind === 'group' ? labelsOf(shape.shapes, down + (shape.down ?? 0)) : [];
    const { text, x, y, anchor, isTitle, isUpright } = shape;
    const size = isTitle ? TITLE_SIZE : TEXT_SIZE;
    const [along, across] = [sheet.widthOf(text, { size, bold: isTitle }), 1.16 * size];
    const before = along * { start: 0, middle: 0.5, end: 1 }[anchor];
    return isUpright
      ? { text, x: x - across / 2, y: down + y + before - along, width: across, height: along }
      : { text, x: x - before, y: down + y - across / 2, width: along, height: across };
  });
}

const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const squeezed = (text: string): string => text.replace(/\s/g, '');

test.each([
  ['2 short names', sampleFigures(2, ['A', 'B'])],
  ['16 long names', sampleFigures(16)],
  ['40 short names', sampleFigures(40, ['RGB-G', 'Lab'])],
  ['40 long names', sampleFigures(40)],
])('with %s no label overprints another, leaves its figure or is cut short', (_, figures) => {
  for (const figure of figures) {
    const pages = layOut(figure, PAGE_HEIGHT).map((page) => ({ ...page, labels: labelsOf(page.shapes) }));
    for (const { width, height, labels } of pages) {
      expect(height, figure.title).toBeLessThanOrEqual(PAGE_HEIGHT);
      const isOutside = (box: Box) =>
        Math.min(box.x, box.y, width - box.x - box.width, height - box.y - box.height) < -0.01;
      expect(labels.filter(isOutside), figure.title).toEqual([]);
      expect(
        labels.filter((a, i) => labels.some((b, j) => j < i && overlap(a, b))),
        figure.title,
      ).toEqual([]);
    }
    const printed = squeezed(pages.flatMap(({ labels }) => labels.map(({ text }) => text)).join(''));
    const names =
      figure.categories ?? figure.matrix?.columns ?? figure.series.flatMap(({ name, x }) => (x.length > 0 ? name : []));
    expect(names.filter((name) => !printed.includes(squeezed(name)))).toEqual([]);
    expect(svgFileText(figure)).not.toMatch(/NaN|Infinity|undefined|<b>/);
  }
});

test('a box has the quartiles, whiskers within 1.5 IQR, and every value as a point', () => {
  const values = [[0, 2, 3, 4, 5, 6, 7, 8, 100, Number.NaN]];
  const figure: Figure = {
    title: 'Δ/../Übung',
    xLabel: '',
    yLabel: '',
    series: [],
    categories: [''],
    yRange: [0, 231],
    boxes: [{ name: '', values }],
  };
  // Without a name the axis starts at 5 points, and here it has one point to the unit.
  const svg = svgFileText(figure);
  expect(svg).toMatch(/"M8 [\d.]+h4v/);
  for (const [from, to] of [
    [5, 8],
    [12, 13],
    [10, 10],
  ])
    expect(svg).toMatch(new RegExp(`"M${from} [\\d.]+L${to} `));
  expect(svg.match(/M[\d.]+(?= [\d.]+h0.01)/g)).toEqual([5, 7, 8, 9, 10, 11, 12, 13, 105].map((x) => `M${x}`));
  expect(svgFileName(figure, 3)).toBe('figure-03-ubung.svg');
});

test('in the PDF a figure that is taller than a page goes on, with its axis', async () => {
  const [boxes] = sampleFigures(16);
  const sections = [{ title: 'Spread', notes: [], plots: [{ ...boxes, yLabel: 'SNR (dB)' }] }];
  const path = join(scratchFolder(), 'study.pdf');
  writeFileSync(path, await studyPdf({ title: 'Study', sections, failures: [], weights: null }, ''));
  const pages = await pagesOf(path);
  expect(pages.at(-1)).toContain('(continued)');
  for (const page of pages.slice(-2)) expect(page).toContain('SNR (dB)');
});
