// Lines, points and maps over two numeric axes.
import { scaleLinear, scaleLog } from 'd3-scale';
import type { Figure, SpreadSeries } from '../contract/plot.ts';
import {
  extent,
  isNumber,
  levelAxis,
  OVERHANG,
  type Range,
  rangeOver,
  roundTicks,
  type Scale,
  type Tick,
} from './axes.ts';
import { type LegendEntry, legend } from './legend.ts';
import { type Shades, shadesOf } from './shades.ts';
import {
  type Block,
  type Box,
  colourAt,
  DASHED,
  line,
  marks,
  PALETTE_SIZE,
  type Path,
  type Point,
  rectangle,
  type Shape,
  stacked,
  traced,
} from './shapes.ts';
import { LINE, label, widest, wrapped } from './text.ts';

const HEIGHT = 135;
const LARGEST_SQUARE = 200;
const LEVEL_SHARE = 0.25;
const GAP = 4;
const CROWD = 300;
/** Tell lines apart once the colours have all been used. */
const DASHES = [undefined, [0.1, 2.2], [6, 2.5], [5, 2.2, 0.1, 2.2]];

function entryOf({ name, kind, colour }: SpreadSeries, index: number): LegendEntry {
  const ink = colour ?? colourAt(index);
  if (kind === 'dashed') return { name, kind: 'line', ink, dash: DASHED };
  if (kind === 'line')
    return { name, kind, ink, dash: colour ? undefined : DASHES[Math.floor(index / PALETTE_SIZE) % DASHES.length] };
  return { name, kind: kind === 'area' || kind === 'bars' ? 'patch' : kind, ink };
}

/** The stretches of neighbouring indices that pass. */
function runs(count: number, passes: (index: number) => boolean): number[][] {
  const found: number[][] = [];
  for (let i = 0; i < count; i++) {
    if (!passes(i)) continue;
    if (found.at(-1)?.at(-1) !== i - 1) found.push([]);
    found[found.length - 1].push(i);
  }
  return found;
}

function seriesShapes(
  series: SpreadSeries,
  { kind, ink, dash }: LegendEntry,
  x: Scale,
  y: Scale,
): { band: Path; data: Path[] } {
  const { low = [], high = [] } = kind === 'patch' ? { low: series.y.map(() => 0), high: series.y } : series;
  const along = (values: (number | null)[], indices: number[]): Point[] =>
    indices.map((i) => [x(series.x[i]), y(values[i] ?? 0)]);
  const outlines = runs(series.x.length, (i) => isNumber(low[i]) && isNumber(high[i])).map(
    (run) => `${traced([...along(high, run), ...along(low, run).reverse()])}Z`,
  );
  const band: Path = { kind: 'path', data: outlines.join(''), ink, opacity: kind === 'patch' ? 0.55 : 0.14 };
  const pieces = runs(series.x.length, (i) => isNumber(series.x[i]) && isNumber(series.y[i])).map((run) =>
    along(series.y, run),
  );
  if (kind === 'patch') return { band, data: [] };
  if (kind === 'line')
    return {
      band,
      data: pieces.map((piece) => (piece.length > 1 ? line(piece, ink, 1.1, dash) : marks('dots', piece, ink))),
    };
  return { band, data: [marks(kind, pieces.flat(), ink, series.x.length > CROWD ? 1.4 : 2.8)] };
}

function heatCells(values: (number | null)[][], shades: Shades, area: Box): Shape[] {
  const [width, height] = [area.width / values[0].length, area.height / values.length];
  return values.flatMap((cells, row) =>
    cells.flatMap((value, column) => {
      // The cells overlap a little, or a viewer's smoothing shows seams.
      const box = {
        x: area.x + column * width,
        y: area.y + area.height - (row + 1) * height,
        width: width + 0.4,
        height: height + 0.4,
      };
      return isNumber(value) ? rectangle(box, shades.fill(value)) : [];
    }),
  );
}

/** The middles of labels of these heights, from the top down: each as near its place as the others allow. */
function spreadOut(labels: { y: number; height: number }[], [top, bottom]: Range): number[] {
  const middles = labels.map(({ y }) => y);
  for (let i = 0, edge = top; i < labels.length; i++) {
    middles[i] = Math.max(middles[i], edge + labels[i].height / 2);
    edge = middles[i] + labels[i].height / 2;
  }
  for (let i = labels.length - 1, edge = bottom; i >= 0; i--) {
    middles[i] = Math.min(middles[i], edge - labels[i].height / 2);
    edge = middles[i] - labels[i].height / 2;
  }
  return middles;
}

function rangesOf({ series, levels = [], xRange, yRange, hasIdentity }: Figure): [x: Range, y: Range] {
  const xs = series.flatMap((one) => one.x);
  const ys = series.flatMap(({ y, low = [], high = [] }) => [...y, ...low, ...high]).concat(levels.map(({ y }) => y));
  if (!hasIdentity) return [xRange ?? rangeOver(xs), yRange ?? rangeOver(ys)];
  const both = xRange ?? yRange ?? rangeOver([...xs, ...ys]);
  return [both, both];
}

/** A logarithmic axis is a sweep's, so it is marked at the values that were swept. */
function levelScale({ series, isLogX }: Figure, range: Range, span: Range): { x: Scale; ticks: Tick[] } {
  if (!isLogX) return { x: scaleLinear(range, span), ticks: roundTicks(range, Math.max(3, (span[1] - span[0]) / 45)) };
  const swept = [...new Set(series.flatMap((one) => one.x))].sort((a, b) => a - b);
  const [low, high] = extent(swept);
  return {
    x: scaleLog([low / 1.15, high * 1.15], span),
    ticks: swept.map((value) => ({ value, text: String(value) })),
  };
}

export function planeBlocks(figure: Figure, width: number): Block[] {
  const { series, heat, hasIdentity } = figure;
  const [xRange, yRange] = rangesOf(figure);
  const yTicks = roundTicks(yRange, 5);
  const yName = wrapped(figure.yLabel, HEIGHT);
  const levels = (figure.levels ?? [])
    .filter(({ y }) => y >= yRange[0] && y <= yRange[1])
    .sort((a, b) => b.y - a.y)
    .map(({ y, label: name }) => ({ value: y, lines: wrapped(name, LEVEL_SHARE * width) }));
  const left = yName.length * LINE + widest(yTicks.map(({ text }) => text)) + 2 * GAP;
  const free = width - left - Math.max(OVERHANG, GAP + widest(levels.flatMap(({ lines }) => lines)));
  const side = heat || hasIdentity ? Math.min(free, LARGEST_SQUARE) : null;
  const height = Math.max(side ?? 0, HEIGHT, LINE * levels.flatMap(({ lines }) => lines).length);
  const area = { x: left, y: LINE / 2 + 2, width: side ?? free, height };
  const [right, bottom] = [left + area.width, area.y + height];
  const { x, ticks } = levelScale(figure, xRange, [left, right]);
  const y = scaleLinear(yRange, [bottom, area.y]);
  const across = (value: number): Point[] => [
    [left, y(value)],
    [right, y(value)],
  ];

  const entries = series.map(entryOf);
  const drawn = series.map((one, i) => seriesShapes(one, entries[i], x, y));
  const shades = heat && shadesOf(heat.label, heat.values, (value) => value.toFixed(2), width);
  const middles = spreadOut(
    levels.map(({ value, lines }) => ({ y: y(value), height: lines.length * LINE })),
    [0, bottom],
  );
  const identity: LegendEntry = { name: 'Identity', kind: 'line', ink: 'muted', dash: DASHED };
  const shapes: Shape[] = [
    ...yTicks.map(({ value }) => line(across(value), 'rule', 0.4)),
    ...ticks.map(({ value }) =>
      line(
        [
          [x(value), area.y],
          [x(value), bottom],
        ],
        'rule',
        0.4,
      ),
    ),
    ...(shades ? heatCells(heat.values, shades, area) : []),
    line(
      [
        [left, area.y],
        [left, bottom],
        [right, bottom],
      ],
      'muted',
      0.5,
    ),
    ...(hasIdentity
      ? [
          line(
            [
              [left, bottom],
              [right, area.y],
            ],
            'muted',
            0.7,
            DASHED,
          ),
        ]
      : []),
    {
      kind: 'group',
      shapes: [...drawn.map(({ band }) => band), ...drawn.flatMap(({ data }) => data)],
      clip: { x: left - 3, y: area.y - 3, width: area.width + 6, height: height + 6 },
    },
    ...levels.flatMap(({ value, lines }, i) => [
      line(across(value), 'muted', 0.7, DASHED),
      ...label(lines, right + GAP, middles[i]),
    ]),
    ...yTicks.flatMap(({ value, text }) => label([text], left - GAP, y(value), { anchor: 'end' })),
    ...label(yName, (yName.length * LINE) / 2, area.y + height / 2, { anchor: 'middle', isUpright: true }),
  ];
  return [
    ...(shades ? [shades.key] : []),
    ...legend([...entries.filter((_, i) => series[i].y.some(isNumber)), ...(hasIdentity ? [identity] : [])], width),
    stacked([{ height: bottom + 1.5, shapes }, levelAxis(figure.xLabel, ticks, x, [left, right], width)]),
  ];
}
