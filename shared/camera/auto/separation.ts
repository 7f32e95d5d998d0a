import { separate } from '../../bss/separate.ts';
import { allFinite, mean, median, quantile } from '../../dsp/statistics.ts';
import { relativeChanges } from '../../kernels/changes.ts';
import type { CameraWindow } from '../../window.ts';
import { greenIndex, hasGrid } from '../grid.ts';
import { weighted } from '../published/colour-projections.ts';
import { isFlat } from '../pulse-spectrum.ts';
import { type Area, CLIPPED_LEVEL, hasChroma, RGB } from './areas.ts';
import { type Block, levelsOf } from './blocks.ts';
import { averaged, groupSize, inBand, removeSteps } from './changes.ts';
import { workingFs } from './context.ts';
import type { Offer } from './sources.ts';

interface Input {
  name: string;
  changes: Float64Array;
}

const METHODS = { pca: 'PC', fastica: 'IC' };
const BAND_HZ: [number, number] = [0.5, 5];
/** Against green, a pulse's share in red and in blue, after a codec has washed out its colour. White light has 1 in both. */
const PULSE_SHARES = { red: [0.1, 0.93], blue: [0.3, 1.7] };
/** Of green, in root mean square: no pulse is larger, and a smaller one leaves no trace in a codec's brightness. */
const PULSE_SIZE = [0.0003, 0.007];
/** Brightness that drifts further than this climbs through a codec's rounding steps at a heart's rate. */
const STEADY_LIGHT = 1.03;
const QUARTERS = ['upper left', 'upper right', 'lower left', 'lower right'];
/** One signal alone is separated from delayed copies of itself. */
const DELAYS_S = [0, 0.07, 0.14];

function quartersOf(blocks: Block[], columns: number): Block[][] {
  const [xs, ys] = [blocks.map(({ index }) => index % columns), blocks.map(({ index }) => Math.floor(index / columns))];
  const [x, y] = [median(xs), median(ys)];
  return QUARTERS.map((_, quarter) =>
    blocks.filter((_block, i) => Number(xs[i] > x) + 2 * Number(ys[i] > y) === quarter),
  );
}

/** An area's colours; in one-channel video its quarters; and for a single signal, delayed copies. */
function inputsOf(window: CameraWindow, area: Area, clean: (changes: Float64Array) => Float64Array): Input[] {
  const { colours, fs, fullScale } = window;
  const changesOf = (levels: Float64Array): Float64Array => clean(relativeChanges(averaged(levels, groupSize(fs))));
  const isLive = (levels: Float64Array): boolean =>
    allFinite(levels) && !isFlat(levels) && mean(levels) < CLIPPED_LEVEL * (fullScale ?? Number.POSITIVE_INFINITY);
  const live = area
    .levels()
    .flatMap((levels, c) => (isLive(levels) ? { name: colours[c], changes: changesOf(levels) } : []));
  let inputs = live;
  if (live.length === 1 || (live.length > 1 && !hasChroma(live.map(({ changes }) => changes)))) {
    const quarters = hasGrid(window)
      ? quartersOf(area.blocks, window.grid.columns).flatMap((blocks, quarter) =>
          blocks.length > 0
            ? { name: QUARTERS[quarter], changes: changesOf(levelsOf(window, blocks)[greenIndex(colours)]) }
            : [],
        )
      : [];
    const [{ name, changes }] = live;
    const delays = new Set(DELAYS_S.map((delayS) => Math.round(delayS * workingFs(window))));
    const copies = [...delays].map((delay) => ({
      name: delay > 0 ? `${name}, lag ${delay}` : name,
      changes: changes.map((_, t) => changes[t - delay] ?? 0),
    }));
    inputs = quarters.length > 1 ? quarters : copies;
  }
  removeSteps(inputs.map(({ changes }) => changes));
  return inputs;
}

/** `shares` are a component's root mean square in red, green and blue. */
function isPulseColoured([red, green, blue]: number[]): boolean {
  const isWithin = (share: number, [least, most]: number[]): boolean => share / green > least && share / green < most;
  return (
    Math.abs(green) > PULSE_SIZE[0] &&
    Math.abs(green) < PULSE_SIZE[1] &&
    isWithin(red, PULSE_SHARES.red) &&
    isWithin(blue, PULSE_SHARES.blue)
  );
}

/**
 * The PCA and FastICA components of the main area. Each falls with the blood, and has the size that it has in the
 * inputs. A codec keeps a pulse's brightness better than its colour, so in colour video an independent component of the
 * pulse's colour competes with the projections. Elsewhere components were measured to add only wrong rates.
 */
export function separatedOffers(
  window: CameraWindow,
  areas: Area[],
  clean: (changes: Float64Array) => Float64Array,
  seed: number,
): Offer[] {
  const area = (window.colours.length === 1 && areas.find(({ blocks }) => blocks.length > 0)) || areas[0];
  const inputs = area ? inputsOf(window, area, clean) : [];
  const rows = inputs.map(({ changes }) => changes);
  if (rows.length === 0 || rows[0].length <= rows.length) return [];
  const band = inBand(rows, workingFs(window), BAND_HZ);
  const isColourVideo = hasGrid(window) && inputs.map(({ name }) => name).join() === RGB.join();
  const green = area.levels()[greenIndex(window.colours)];
  const mayCompete = isColourVideo && quantile(green, 0.95) < STEADY_LIGHT * quantile(green, 0.05);
  return Object.entries(METHODS).flatMap(([method, prefix]) => {
    const { unmixing, mixing } = separate(band, { method, seed });
    return unmixing.map((weights, k): Offer => {
      const shares = mixing.map((row) => row[k]);
      const size = shares.reduce((most, share) => (Math.abs(share) > Math.abs(most) ? share : most));
      const total = weights.reduce((all, weight) => all + Math.abs(weight), 0) * Math.sign(size);
      return {
        id: `${method}${k + 1}`,
        area,
        name: `${prefix} ${k + 1}`,
        changes: weighted(
          rows,
          Array.from(weights, (weight) => weight * size),
        ),
        weights: inputs.map(({ name }, i) => ({ name, weight: weights[i] / total })),
        isSeparated: true,
        isOnlyListed: !(mayCompete && method === 'fastica' && isPulseColoured(shares)),
      };
    });
  });
}
