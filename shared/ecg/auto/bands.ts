import { filterAll } from '../../dsp/batch.ts';
import { butterworthBandPass } from '../../dsp/butterworth.ts';
import { resample } from '../../dsp/resample.ts';
import { median } from '../../dsp/statistics.ts';
import { blindMask, type MendedLead } from '../leads.ts';

/** Every recording is brought to this rate, so that one set of constants serves all. */
export const WORK_HZ = 125;

/** Wide ventricular beats lie low and narrow ones high; electrode motion and muscle noise differ in the same way. */
const BANDS_HZ = [
  [3, 9],
  [9, 18],
  [18, 38],
];
export const BAND_COUNT = BANDS_HZ.length;

/** Independent values per sample: neighbouring samples of a narrow band repeat each other. */
export const BAND_DENSITY = BANDS_HZ.map(([lowHz, highHz]) => (2 * (highHz - lowHz)) / WORK_HZ);

const MAINS_HZ = [50, 60];
const NOTCH_RADIUS = 0.9;
/** The filters ring for this long around the edge of a missing or flat stretch. */
const RINGING_S = 0.1;

/** The leads in each band, scaled to a like size. */
export interface Bands {
  leads: number;
  length: number;
  /** Values per sample: BAND_COUNT × leads. */
  width: number;
  /** Indexed [sample][band][lead], so that a beat is one contiguous run. */
  values: Float64Array;
  /** For each lead, 1 where it says nothing. Its values are zero there. */
  blind: Uint8Array[];
}

function notch(hz: number): number[] {
  const cosine = Math.cos((2 * Math.PI * hz) / WORK_HZ);
  return [1, -2 * cosine, 1, -2 * NOTCH_RADIUS * cosine, NOTCH_RADIUS ** 2].map((c, i) =>
    i < 3 ? c * NOTCH_RADIUS : c,
  );
}

const MAINS_FILTER = Float64Array.from(MAINS_HZ.flatMap(notch));
const BAND_FILTERS = BANDS_HZ.map(([lowHz, highHz]) => butterworthBandPass(2, lowHz, highHz, WORK_HZ));

/** The median over seconds of the RMS, which neither a burst nor a quiet baseline moves. */
function typicalSize(x: Float64Array, blind: Uint8Array): number {
  const powers: number[] = [];
  for (let from = 0; from < x.length; from += WORK_HZ) {
    let power = 0;
    for (let i = from; i < Math.min(x.length, from + WORK_HZ); i++) if (!blind[i]) power += x[i] * x[i];
    if (power > 0) powers.push(power / WORK_HZ);
  }
  return Math.sqrt(median(powers));
}

export function splitBands(leads: MendedLead[], fs: number): Bands {
  const cleaned = filterAll(
    MAINS_FILTER,
    leads.map(({ samples }) => resample(samples, fs, WORK_HZ)),
  );
  const { length } = cleaned[0];
  const width = BAND_COUNT * leads.length;
  const values = new Float64Array(length * width);
  const blind = leads.map((lead) => blindMask(lead, fs, WORK_HZ, length, RINGING_S));
  BAND_FILTERS.forEach((filter, b) => {
    filterAll(filter, cleaned).forEach((band, l) => {
      const mask = blind[l];
      const gain = 1 / typicalSize(band, mask) || 0;
      for (let t = 0; t < length; t++) if (!mask[t]) values[t * width + b * leads.length + l] = gain * band[t];
    });
  });
  return { leads: leads.length, length, width, values, blind };
}
