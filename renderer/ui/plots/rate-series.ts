import type { Data } from 'plotly.js';
import type { Spectrogram } from '../../../shared/contract/api.ts';
import type { AnalysisView, ReviewedWindow } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { Palette } from '../theme/palette.ts';

/** With more windows in sight, their markers would merge. */
const MOST_MARKED = 200;

export function middleOf({ start, end }: Span): number {
  return (start + end) / 2;
}

/** The windows in sight, and one beyond each side for the line to run to. */
export function windowsIn<Window extends Span>(windows: Window[], { start, end }: Span): Window[] {
  return windows.filter(
    (window, i) => (windows[i + 1] ?? window).end > start && (windows[i - 1] ?? window).start < end,
  );
}

export function isDoubted({ automatic, decision, caution }: ReviewedWindow): boolean {
  return decision ? caution !== null : automatic.confidence === 'doubtful';
}

/** The line breaks at a window without a rate, and at those that have not been analysed yet. */
export function rateLine(
  windows: ReviewedWindow[],
  rateOf: (window: ReviewedWindow) => number | null,
  color: string,
  dotted = false,
): Data {
  const points = windows.flatMap((window, i) => {
    const point = { x: middleOf(window), y: rateOf(window) };
    return i > 0 && windows[i - 1].index + 1 < window.index ? [{ ...point, y: null }, point] : [point];
  });
  const alone = (i: number): boolean => !points[i - 1]?.y && !points[i + 1]?.y;
  const marked = windows.length <= (dotted ? MOST_MARKED / 8 : MOST_MARKED / 3);
  return {
    x: points.map(({ x }) => x),
    y: points.map(({ y }) => y),
    // A rate between two gaps has no line, so it needs a marker however many windows there are.
    mode: marked || points.some(({ y }, i) => y && alone(i)) ? 'lines+markers' : 'lines',
    line: { color, width: 1.6, dash: dotted ? 'dot' : 'solid' },
    marker: { color, size: marked ? 6 : 3, symbol: dotted ? 'circle-open' : 'circle' },
  };
}

export function rateSeries(view: AnalysisView, span: Span, palette: Palette): Data[] {
  const windows = windowsIn(view.windows, span);
  const doubted = windows.filter(isDoubted);
  // Elsewhere it lies on the rate's line. As a line of its own it would seem to bridge the gaps.
  const unrated = new Set(
    windows.filter((window) => window.final.heartRate === null || isDoubted(window)).map(({ start }) => start),
  );
  const combined = view.combined?.filter(({ start }) => unrated.has(start)) ?? [];
  const size = windows.length > MOST_MARKED ? 5 : 8;
  return [
    rateLine(windows, ({ automatic }) => automatic.referenceHeartRate, palette.reference, true),
    {
      x: combined.map(middleOf),
      y: combined.map(({ heartRate }) => heartRate),
      mode: 'markers',
      marker: { color: palette.muted, symbol: 'diamond', size },
    },
    rateLine(windows, (window) => (isDoubted(window) ? null : window.final.heartRate), palette.accent),
    {
      x: doubted.map(middleOf),
      y: doubted.map(({ final }) => final.heartRate),
      mode: 'markers',
      marker: { color: palette.warn, symbol: 'triangle-up', size },
    },
  ];
}

/** Whole tens around every rate of the recording, so that the axis holds still while zooming. */
export function rateRange(windows: ReviewedWindow[]): [number, number] {
  const rates = windows
    .flatMap(({ final, automatic }) => [final.heartRate, automatic.referenceHeartRate])
    .filter((rate) => rate !== null);
  if (rates.length === 0) return [40, 120];
  const [low, high] = [Math.min, Math.max].map((pick) => rates.reduce((a, b) => pick(a, b)));
  const margin = Math.max(4, (high - low) / 12);
  return [Math.floor((low - margin) / 10) * 10, Math.ceil((high + margin) / 10) * 10];
}

export function spectrogramSeries({ timesS, bpm, power }: Spectrogram, palette: Palette): Data {
  return {
    type: 'heatmap',
    x: timesS,
    y: bpm,
    z: bpm.map((_, row) => timesS.map((_, column) => power[column * bpm.length + row] || 0)),
    zmin: 0,
    zmax: 1,

    colorscale: [
      [0, palette.panel],
      [1, palette.muted],
    ],
    showscale: false,
  };
}
