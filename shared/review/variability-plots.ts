import { BANDS } from '../beats/interval-spectrum.ts';
import { merged } from '../beats/spans.ts';
import { isNormal, normalPairs } from '../beats/variability.ts';
import type { Plot, Series } from '../contract/plot.ts';
import type { BeatInterval, Density, TimeFigures, VariabilityDetail } from '../contract/variability.ts';
import { quantile } from '../dsp/statistics.ts';

/** Each point is an interval, which leads to its beat. */
export interface BeatSeries extends Series {
  intervals?: BeatInterval[];
}

export interface BeatPlot extends Plot {
  series: BeatSeries[];
  xRange: [number, number];
  yRange: [number, number];
}

export interface Colours {
  normal: string;
  leftOut: string;
  plain: string;
}

/** A narrower axis would make an even rhythm look restless. */
const LEAST_AXIS_MS = 200;
/** The quantiles that the tachogram's axis holds, besides every normal interval. One pause must not flatten the rest. */
const ON_SCALE = [0.015, 0.985];
const ELLIPSE_POINTS = 48;

function rangeOver(valuesMs: number[]): [number, number] {
  const [low, high] = [0, 1].map((share) => quantile(valuesMs, share) || 800);
  const margin = Math.max(0.06 * (high - low), (LEAST_AXIS_MS - high + low) / 2);
  return [Math.max(0, low - margin), high + margin];
}

export function tachogram(
  { intervals, variability }: VariabilityDetail,
  axis: Pick<BeatPlot, 'xLabel' | 'xRange' | 'xTicks'>,
  colours: Colours,
): BeatPlot {
  const allMs = intervals.map(({ ms }) => ms);
  const [normal, leftOut] = [intervals.filter(isNormal), intervals.filter((interval) => !isNormal(interval))];
  const [low, high] = rangeOver([...normal.map(({ ms }) => ms), ...ON_SCALE.map((share) => quantile(allMs, share))]);
  const isOnScale = ({ ms }: BeatInterval): boolean => ms >= low && ms <= high;
  const dots = (name: string, kind: Series['kind'], shown: BeatInterval[], colour: string): BeatSeries => ({
    ...{ name, kind, colour, intervals: shown },
    x: shown.map(({ timeS }) => timeS),
    y: shown.map(({ ms }) => Math.max(low, Math.min(high, ms))),
  });
  return {
    title: 'Tachogram',
    ...axis,
    yLabel: 'Interval (ms)',
    yRange: [low, high],
    bands: { name: 'Possible fibrillation or pacing', spans: merged(variability.episodes) },
    series: [
      dots('Normal-to-normal', 'dots', normal, colours.normal),
      dots('Left out', 'rings', leftOut.filter(isOnScale), colours.leftOut),
      dots(
        'Left out, and off the scale',
        'crosses',
        leftOut.filter((one) => !isOnScale(one)),
        colours.leftOut,
      ),
    ],
  };
}

/** With the ellipse whose half axes are SD1 and SD2. */
export function poincarePlot(
  intervals: BeatInterval[],
  { meanNnMs, sd1Ms, sd2Ms }: TimeFigures,
  colours: Colours,
): BeatPlot {
  const pairs = normalPairs(intervals);
  const [x, y] = [pairs.map(({ beforeMs }) => beforeMs), pairs.map(({ interval }) => interval.ms)];
  const range = rangeOver([...x, ...y]);
  const angles = Array.from({ length: ELLIPSE_POINTS + 1 }, (_, i) => (2 * Math.PI * i) / ELLIPSE_POINTS);
  const around = (side: 1 | -1): number[] =>
    angles.map((angle) => meanNnMs + (sd2Ms * Math.cos(angle) + side * sd1Ms * Math.sin(angle)) / Math.SQRT2);
  return {
    title: 'Poincaré plot',
    xLabel: 'NN interval (ms)',
    yLabel: 'Next NN interval (ms)',
    xRange: range,
    yRange: range,
    series: [
      { name: '', kind: 'dots', x, y, colour: colours.normal, intervals: pairs.map(({ interval }) => interval) },
      { name: '', kind: 'dashed', x: range, y: range, colour: colours.plain },
      { name: 'SD1 by SD2', kind: 'line', x: around(-1), y: around(1), colour: colours.leftOut },
    ],
  };
}

/** Only the bands that the data is long enough for. Slower changes would dwarf them, and run off the top. */
export function densityPlot({ binHz, ms2PerHz }: Density, hasLf: boolean, colours: Colours): BeatPlot {
  const x = ms2PerHz.map((_, k) => k * binHz);
  const within = ({ fromHz, toHz }: { fromHz: number; toHz: number }): Series['y'] =>
    ms2PerHz.map((value, k) => (x[k] >= fromHz && x[k] < toHz + binHz ? value : null));
  const bands: Series[] = [
    ...(hasLf ? [{ name: 'LF', kind: 'area' as const, x, y: within(BANDS.lf), colour: colours.leftOut }] : []),
    { name: 'HF', kind: 'area', x, y: within(BANDS.hf), colour: colours.normal },
  ];
  const highest = Math.max(...bands.flatMap(({ y }) => y.map((value) => value ?? 0)));
  return {
    title: 'Spectrum of the NN intervals',
    xLabel: 'Frequency (Hz)',
    yLabel: 'Density (ms²/Hz)',
    xRange: [0, x[x.length - 1]],
    yRange: [0, 1.25 * highest || 1],
    series: [...bands, { name: '', kind: 'line', x, y: ms2PerHz, colour: colours.plain }],
  };
}
