import { merged, overlaps } from '../beats/spans.ts';
import type { Span } from '../contract/time.ts';
import { MAX_BRIDGED_S } from '../limits.ts';
import { isShortLoss } from '../roi/losses.ts';
import type { CameraWindow, Region } from '../window.ts';

/** The runs of the region's missing samples, inside the window, that a lost track accounts for. */
function lostRuns(window: CameraWindow, { colours: [levels], lost = [] }: Region): Span[] {
  const { firstSampleS, fs } = window;
  if (lost.length === 0) return [];
  const missing = [...levels.keys()]
    .filter((t) => Number.isNaN(levels[t]))
    .map((t) => ({ start: firstSampleS + (t - 0.5) / fs, end: firstSampleS + (t + 0.5) / fs }));
  // A sample between a frame that was seen and one that was not is missing too.
  const widened = merged(lost.map(({ start, end }) => ({ start: start - MAX_BRIDGED_S, end: end + MAX_BRIDGED_S })));
  return merged(missing, 1e-6).filter(
    (run) => overlaps(run, window) && widened.some(({ start, end }) => start <= run.start && run.end <= end),
  );
}

/** Whether each of the window's samples lies in one of these spans. */
function samplesIn({ firstSampleS, fs, sampleCount }: CameraWindow, spans: Span[]): boolean[] {
  return Array.from({ length: sampleCount }, (_, t) =>
    spans.some(({ start, end }) => start < firstSampleS + t / fs && firstSampleS + t / fs < end),
  );
}

/**
 * `values` has one row for each sample. They stand still where they are held, and go on from there without a step. The
 * rows in the middle keep their true levels.
 */
function spliced<Values extends Float32Array | Float64Array>(values: Values, isHeld: boolean[]): Values {
  const size = values.length / isHeld.length;
  const result = values.slice() as Values;
  const anchor = isHeld.indexOf(false, isHeld.length >> 1);
  for (const step of [-1, 1]) {
    const offsets = new Float64Array(size);
    for (let t = anchor + step; t >= 0 && t < isHeld.length; t += step) {
      for (let i = 0, at = t * size; i < size; i++, at++) {
        const before = result[at - step * size];
        if (isHeld[t - step] && !isHeld[t]) offsets[i] = before - values[at];
        result[at] = isHeld[t] ? before : values[at] + offsets[i];
      }
    }
  }
  return result;
}

/** Bridges short losses of the track with no signal at all, so that nothing that covered the face is ever read. */
export function riddenOut(window: CameraWindow): CameraWindow {
  let ridden: Span[] = [];
  let held: Span[] = [];
  const regions = window.regions.map((region): Region => {
    const { lost = [], colours, converted } = region;
    const runs = lostRuns(window, region);
    if (runs.length === 0 || !isShortLoss([...ridden, ...lost], window)) return region;
    [ridden, held] = [merged([...ridden, ...lost]), merged([...held, ...runs])];
    const isHeld = samplesIn(window, runs);
    return {
      ...region,
      lost: [],
      colours: colours.map((levels) => spliced(levels, isHeld)),
      converted: converted && spliced(converted, isHeld),
    };
  });
  if (held.length === 0) return window;
  const grid = window.grid && { ...window.grid, means: spliced(window.grid.means, samplesIn(window, held)) };
  return { ...window, regions, grid, held };
}
