import { powerSpectra } from '../../dsp/batch.ts';
import { fft, inverseFft, nextPowerOfTwo } from '../../dsp/fft.ts';
import { argMax } from '../../dsp/statistics.ts';
import { hann } from '../../dsp/taper.ts';

// The state sequences of Wedekind et al. 2015, section II.E, from a unit-variance signal. States count from 0.

export const MARKOV_FS = 100;
const SLOPE_CHANGE = 0.5;
const SPECTRUM = { length: 200, shift: 25, fftLength: 512, highHz: 10, change: 0.05 };
/** The first width, in bins, is about that of one spectral line under the taper. */
const FIT = {
  firstWidth: 2,
  firstStep: 0.5,
  finestStep: 0.0005,
  maxRounds: 200,
  reachWidths: 6,
  moves: [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ],
};

/** MM1 (eq. 4): a chord grows until its slope changes by half, and is then classed by sign and steepness. */
export function slopeStates(y: Float64Array): number[] {
  const states: number[] = [];
  const slope = (from: number, to: number): number => ((y[to] - y[from]) * MARKOV_FS) / (to - from);
  for (let k = 0, n = 2; k + n < y.length; n++) {
    const [first, now] = [slope(k, k + 1), slope(k, k + n)];
    if (Math.abs(now - first) < SLOPE_CHANGE * Math.abs(first)) continue;
    states.push(now >= 1 ? 1 : now >= 0 ? 0 : now > -1 ? 2 : 3);
    k += n;
    n = 1;
  }
  return states;
}

/** MM2: whether each extremum of the autocorrelation has decayed from the last of its kind (0) or not (1). */
export function autocorrelationStates(y: Float64Array): number[] {
  const { re, im } = fft(y, null, nextPowerOfTwo(2 * y.length));
  const r = inverseFft({ re: re.map((value, k) => value * value + im[k] * im[k]), im: new Float64Array(re.length) }).re;
  const states: number[] = [];
  const last: Record<number, number> = { 1: r[0] };
  for (let lag = 1; lag + 1 < y.length; lag++) {
    const sign = Math.sign(r[lag] - r[lag - 1]);
    if (sign === 0 || sign * (r[lag] - r[lag + 1]) <= 0) continue;
    if (sign in last) states.push(sign * r[lag] <= sign * last[sign] ? 0 : 1);
    last[sign] = r[lag];
  }
  return states;
}

interface Gaussian {
  centre: number;
  width: number;
}

/** The least-squares Gaussian, in bins, by a pattern search from the highest one. Its height has a closed form. */
function fitGaussian(power: Float64Array): Gaussian {
  const explained = ({ centre, width }: Gaussian): number => {
    let [overlap, norm] = [0, 0];
    const last = Math.min(power.length - 1, centre + FIT.reachWidths * width);
    for (let k = Math.max(0, Math.ceil(centre - FIT.reachWidths * width)); k <= last; k++) {
      const bell = Math.exp(-0.5 * ((k - centre) / width) ** 2);
      overlap += bell * power[k];
      norm += bell * bell;
    }
    return norm > 0 ? overlap ** 2 / norm : 0;
  };
  let fit = { centre: argMax(power), width: FIT.firstWidth };
  let best = explained(fit);
  for (let step = FIT.firstStep, rounds = 0; step > FIT.finestStep && rounds < FIT.maxRounds; rounds++) {
    const before = best;
    for (const [shift, widening] of FIT.moves) {
      const tried = { centre: fit.centre + step * shift, width: fit.width + step * widening };
      const value = explained(tried);
      if (value > best) [fit, best] = [tried, value];
    }
    if (best === before) step /= 2;
  }
  return fit;
}

/**
 * MM3 (eq. 5): whether a Gaussian over the short-time spectrum shrinks, stays or grows. The paper names the amplitude
 * spectrum, but training gives matrices of the published size only with the power.
 */
export function spectrumStates(y: Float64Array): number[] {
  const { length, shift, fftLength, highHz, change } = SPECTRUM;
  const stretches = Array.from({ length: Math.floor((y.length - length) / shift) + 1 }, (_, i) =>
    y.slice(i * shift, i * shift + length),
  );
  const spectra = powerSpectra(stretches, MARKOV_FS, { taper: hann(length), fftLength, highHz });
  const fits = spectra.map(({ power }) => fitGaussian(power));
  return fits.slice(1).map(({ centre, width }, i) => {
    const delta = ((centre - fits[i].centre) / Math.abs(fits[i].centre) + width / fits[i].width - 1) / 2;
    return delta <= -change ? 0 : delta < change ? 1 : 2;
  });
}
