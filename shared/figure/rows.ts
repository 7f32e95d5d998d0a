// Box plots, intervals and bars. Each category is a row, so that names of any length have room.
import { scaleLinear } from 'd3-scale';
import type { Figure } from '../contract/plot.ts';
import { quantile, sum } from '../dsp/statistics.ts';
import { extent, isNumber, levelAxis, OVERHANG, rangeOver, roundTicks, type Scale } from './axes.ts';
import { type LegendEntry, legend } from './legend.ts';
import {
  type Block,
  colourAt,
  DASHED,
  line,
  marks,
  type Point,
  packed,
  rectangle,
  type Shape,
  stacked,
} from './shapes.ts';
import { LINE, label, paragraph, widest, wrapped } from './text.ts';

const NAME_SHARE = 0.41;
const MARK_SHARE = 0.2;
const LANE = 10;
const HALF_BOX = 3.8;
const PAD = 2;
const GAP = 5;
const WHISKER_IQRS = 1.5;
const GOLDEN_RATIO = 0.618;

/** What one group shows in every row. */
interface Layer extends LegendEntry {
  values: (number | null)[];
  marks?: string[];
  draw(category: number, x: Scale, y: number): Shape[];
}

function boxShapes(all: number[], ink: string, x: Scale, y: number): Shape[] {
  const values = all.filter(isNumber);
  if (values.length === 0) return [];
  const [first, median, third] = [0.25, 0.5, 0.75].map((share) => quantile(values, share));
  const reach = WHISKER_IQRS * (third - first);
  const [low, high] = extent([
    first,
    third,
    ...values.filter((value) => value >= first - reach && value <= third + reach),
  ]);
  const box = { x: x(first), y: y - HALF_BOX, width: x(third) - x(first), height: 2 * HALF_BOX };
  const points = values.map((value, i): Point => [x(value), y + HALF_BOX * (((0.5 + i * GOLDEN_RATIO) % 1) - 0.5)]);
  return [
    rectangle(box, ink, { opacity: 0.3 }),
    rectangle(box, ink, { stroke: 0.6 }),
    line(
      [
        [x(low), y],
        [x(first), y],
      ],
      ink,
    ),
    line(
      [
        [x(third), y],
        [x(high), y],
      ],
      ink,
    ),
    line(
      [
        [x(median), y - HALF_BOX],
        [x(median), y + HALF_BOX],
      ],
      ink,
      1.6,
    ),
    { ...marks('dots', points, 'text', values.length > 50 ? 1.2 : 2.1), opacity: 0.7 },
  ];
}

/** Boxes, intervals and bars have a lane each. Other series lie on the row's middle. */
function layersOf({ boxes = [], intervals = [], series }: Figure): { lanes: Layer[]; overlays: Layer[] } {
  const lanes = boxes.map(({ name, values, marks: words }, i): Layer => {
    const ink = colourAt(i);
    const draw: Layer['draw'] = (category, x, y) => boxShapes(values[category] ?? [], ink, x, y);
    return { name, kind: 'patch', ink, values: values.flat(), marks: words, draw };
  });
  for (const { name, values, marks: words } of intervals) {
    const [kind, ink] = [lanes.length % 2 ? 'crosses' : 'dots', colourAt(lanes.length)] as const;
    const draw: Layer['draw'] = (category, x, y) => {
      const estimate = values[category];
      if (!estimate || !isNumber(estimate.value)) return [];
      const ends = (estimate.interval ?? []).filter(isNumber).map((end): Point => [x(end), y]);
      return [line(ends, ink, 1), marks(kind, [[x(estimate.value), y]], ink, 4)];
    };
    lanes.push({
      name,
      kind,
      ink,
      values: values.flatMap((one) => (one ? [one.value, ...(one.interval ?? [])] : [])),
      marks: words,
      draw,
    });
  }
  const overlays: Layer[] = [];
  for (const { name, kind, colour, x: categories, y: values } of series) {
    const ink = colour ?? colourAt(lanes.length + overlays.length);
    const inRow = (category: number): number[] => values.filter((_, i) => categories[i] === category).filter(isNumber);
    if (kind === 'bars') {
      const draw: Layer['draw'] = (category, x, y) =>
        inRow(category).map((value) =>
          rectangle({ x: x(0), y: y - HALF_BOX, width: x(value) - x(0), height: 2 * HALF_BOX }, ink),
        );
      lanes.push({ name, kind: 'patch', ink, values: [0, ...values], draw });
    } else {
      const mark = kind === 'rings' || kind === 'crosses' ? kind : 'dots';
      const draw: Layer['draw'] = (category, x, y) => [
        marks(
          mark,
          inRow(category).map((value) => [x(value), y]),
          ink,
        ),
      ];
      overlays.push({ name, kind: mark, ink, values, draw });
    }
  }
  return { lanes, overlays };
}

/** Rows that exceed `room` continue in a further block, on the same scale. */
export function rowBlocks(figure: Figure, categories: string[], width: number, room: number): Block[] {
  const { lanes, overlays } = layersOf(figure);
  const { levels = [] } = figure;
  const rows = categories.map((name, category) => {
    const lines = wrapped(name, NAME_SHARE * width);
    const words = lanes.map((lane) => wrapped(lane.marks?.[category] ?? '', MARK_SHARE * width));
    const laneHeight = Math.max(LANE, ...words.map((one) => one.length * LINE));
    return {
      category,
      lines,
      words,
      laneHeight,
      height: Math.max(LANE, lines.length * LINE, lanes.length * laneHeight) + 2 * PAD,
    };
  });
  const left = widest(rows.flatMap(({ lines }) => lines)) + GAP;
  const right = width - Math.max(OVERHANG, GAP + widest(rows.flatMap(({ words }) => words.flat())));
  const range =
    figure.yRange ??
    rangeOver([...[...lanes, ...overlays].flatMap(({ values }) => values), ...levels.map(({ y }) => y)]);
  const x = scaleLinear(range, [left, right]);
  const ticks = roundTicks(range, Math.max(3, (right - left) / 45));
  const axis = levelAxis(figure.yLabel, ticks, x, [left, right], width);
  const key = [
    ...legend(
      [
        ...lanes,
        ...overlays,
        ...levels.map(({ label: name }): LegendEntry => ({ name, kind: 'line', ink: 'muted', dash: DASHED })),
      ],
      width,
    ),
    paragraph(figure.xLabel, 0, width),
  ];

  const rowOf = ({ category, lines, words, laneHeight, height }: (typeof rows)[number]): Block => {
    const laneY = (lane: number): number => height / 2 + (lane - (lanes.length - 1) / 2) * laneHeight;
    const data = [
      ...lanes.flatMap((lane, i) => lane.draw(category, x, laneY(i))),
      ...overlays.flatMap((overlay) => overlay.draw(category, x, height / 2)),
    ];
    return {
      height,
      shapes: [
        line(
          [
            [left, height],
            [right, height],
          ],
          'rule',
          0.4,
        ),
        { kind: 'group', shapes: data, clip: { x: left - 3, y: 0, width: right - left + 6, height } },
        ...label(lines, left - GAP, height / 2, { anchor: 'end', ink: 'text' }),
        ...words.flatMap((one, i) => label(one, right + GAP, laneY(i), { ink: 'text' })),
      ],
    };
  };
  const pages = packed(
    rows.map(rowOf),
    ({ height }) => height,
    room - axis.height - sum(key.map(({ height }) => height)),
  );
  return pages.map((page) => {
    const { height, shapes } = stacked(page);
    const upright = (value: number): Point[] => [
      [x(value), 0],
      [x(value), height],
    ];
    const grid = [
      ...ticks.map(({ value }) => line(upright(value), 'rule', 0.4)),
      ...levels
        .filter(({ y }) => y >= range[0] && y <= range[1])
        .map(({ y }) => line(upright(y), 'muted', 0.7, DASHED)),
    ];
    return stacked([...key, { height, shapes: [...grid, ...shapes] }, axis]);
  });
}
