import { mean, median, variance } from '../../dsp/statistics.ts';
import type { CameraWindow } from '../../window.ts';
import { hasGrid } from '../grid.ts';
import { workingFs } from './context.ts';
import { type FrameRhythm, folded, unfolded } from './frame-rhythm.ts';

/** A harmonic with this many times the power of the abrupt ones is too smooth to be the frames' doing. */
const SMOOTH_RATIO = 8;
const FASTEST_HZ = 5;
/** A codec's B-frames can be as smooth as a pulse, so in video only slower harmonics of a longer cycle can stay. */
const LIMITS = { video: { fewestAbrupt: 3, fastestHz: 2.6 }, trace: { fewestAbrupt: 1, fastestHz: FASTEST_HZ } };

interface Harmonic {
  order: number;
  cosine: number;
  sine: number;
  power: number;
}

function harmonicsOf(cycle: Float64Array): Harmonic[] {
  const period = cycle.length;
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) => cycle.map((_, t) => wave((2 * Math.PI * t) / period)));
  return Array.from({ length: period >> 1 }, (_, i) => {
    const scale = (2 * (i + 1) === period ? 1 : 2) / period;
    let [cosine, sine] = [0, 0];
    for (let t = 0; t < period; t++) {
      cosine += scale * cycle[t] * cosines[((i + 1) * t) % period];
      sine += scale * cycle[t] * sines[((i + 1) * t) % period];
    }
    return { order: i + 1, cosine, sine, power: cosine * cosine + sine * sine };
  });
}

/** The harmonics of a pulse that beats in step with the frames, if the cycle plainly holds one. */
function pulseHarmonics(cycle: Float64Array, noisePower: number, fs: number, limits: typeof LIMITS.video): Harmonic[] {
  const harmonics = harmonicsOf(cycle);
  const hzOf = ({ order }: Harmonic): number => (order * fs) / cycle.length;
  const abrupt = harmonics.filter((harmonic) => 3 * harmonic.order >= cycle.length);
  if (abrupt.length < limits.fewestAbrupt) return [];
  // B-frames raise a few of them, a key frame all, and steps up and down in turn the odd ones.
  const typical = [0, 1].map(
    (parity) => median(abrupt.filter(({ order }) => order % 2 === parity).map(({ power }) => power)) || 0,
  );
  const artefact = Math.max(0, Math.max(...typical) - noisePower) + noisePower / Math.sqrt(abrupt.length);
  const least = SMOOTH_RATIO * artefact;
  const slow = harmonics.filter((harmonic) => hzOf(harmonic) <= FASTEST_HZ && !abrupt.includes(harmonic));
  const lowest = slow.find(({ power }) => power > least);
  if (!lowest || hzOf(lowest) > limits.fastestHz) return [];
  // It may be only the overtone of a pulse that the artefact hides.
  const levelOf = ({ power, order }: Harmonic): number => power / order ** 2;
  if (
    slow.some(
      (other) => other.order < lowest.order && lowest.order % other.order === 0 && levelOf(other) > levelOf(lowest),
    )
  )
    return [];
  return slow.filter(({ order }) => order % lowest.order === 0);
}

/** Where the cycle's step was so large that it has been zeroed, what is left of the artefact looks smooth. */
function hasLostSteps(changes: Float64Array, rhythm: FrameRhythm): boolean {
  return folded(
    changes.map((change) => Number(change === 0)),
    rhythm,
  ).means.some((share) => share > 0.4);
}

/** Takes from the changes what repeats with the frames, except for a pulse that can be told from it. */
export function withoutFrameRhythms(
  window: CameraWindow,
  changes: Float64Array,
  rhythms: FrameRhythm[],
): { changes: Float64Array; takenBpm: number[] } {
  const takenBpm: number[] = [];
  const [fs, limits] = [workingFs(window), hasGrid(window) ? LIMITS.video : LIMITS.trace];
  const cleaned = rhythms.reduce((left, rhythm) => {
    const cycle = folded(left, rhythm).means;
    const drift = mean(cycle);
    const noisePower = (4 * variance(unfolded(left, rhythm, cycle))) / (left.length - rhythm.period);
    const kept = hasLostSteps(changes, rhythm) ? [] : pulseHarmonics(cycle, noisePower, fs, limits);
    for (let order = 1; (order * fs) / rhythm.period < FASTEST_HZ + 1; order++) {
      if (!kept.some((harmonic) => harmonic.order === order)) takenBpm.push((60 * order * fs) / rhythm.period);
    }
    const artefact = cycle.map((value, t) =>
      kept.reduce((rest, { order, cosine, sine }) => {
        const angle = (2 * Math.PI * order * t) / rhythm.period;
        return rest - cosine * Math.cos(angle) - sine * Math.sin(angle);
      }, value - drift),
    );
    return unfolded(left, rhythm, artefact);
  }, changes);
  return { changes: cleaned, takenBpm };
}
