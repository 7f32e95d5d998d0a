// Single waves in two leads, drawn or cut from real records, from which any rhythm can be put together.
import type { Random } from '../../../shared/dsp/random.ts';
import { correlation } from '../../../shared/dsp/statistics.ts';
import { LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';
import { spreadOver } from '../disturbances.ts';
import { between } from '../synthetic-heart.ts';
import { eitherSign, happens, pick } from './chance.ts';
import type { Labelled } from './labelled.ts';

/** Samples before a wave's middle, and in all. */
const BEFORE = 32;
const LENGTH = 180;
/** From here on a beat is its T wave, which comes sooner at a faster rate. */
const QRS_END = BEFORE + 18;
const FADE = 8;

export interface WaveShape {
  leads: Float64Array[];
  /** The interval at which its T wave lies as it does here. */
  intervalS: number;
}

const bell = (offsetS: number, widthS: number): number => Math.exp(-0.5 * (offsetS / widthS) ** 2);

function sampled(waveOf: () => (timeS: number) => number): WaveShape {
  const leads = [waveOf(), waveOf()].map((wave) =>
    new Float64Array(LENGTH).map((_, i) => wave((i - BEFORE) / LEAD_HZ)),
  );
  return { leads, intervalS: 0.8 };
}

/** Scaled so that its largest value is `size`, and faded at its ends. */
function sized({ leads, intervalS }: WaveShape, size: number): WaveShape {
  const peak = Math.max(1e-6, ...leads.map((lead) => lead.reduce((most, x) => Math.max(most, Math.abs(x)), 0)));
  const fade = (i: number, length: number): number => Math.min(1, i / FADE, (length - 1 - i) / FADE);
  return { intervalS, leads: leads.map((lead) => lead.map((x, i) => (x * size * fade(i, lead.length)) / peak)) };
}

export function drawnBeat(random: Random, isWide: boolean, size: number): WaveShape {
  const widthS = isWide ? between(random, 0.017, 0.045) : between(random, 0.007, 0.016);
  const [tAtS, tWidthS] = [between(random, 0.2, 0.34) + 1.5 * widthS, between(random, 0.03, 0.075)];
  const shape = sampled(() => {
    const sign = eitherSign(random) * between(random, 0.3, 1);
    const lobes = [
      [-between(random, 1.2, 2.4), between(random, 0.5, 1), between(random, -0.4, 0.15)],
      [between(random, -0.4, 0.4), between(random, 0.8, 1.2), 1],
      [between(random, 1.2, 2.6), between(random, 0.7, 1.4), between(random, -1, 0.5) * random.uniform()],
      [between(random, -2, 2.5), between(random, 0.25, 0.5), happens(random, 0.4) ? 0.25 * random.normal() : 0],
    ];
    const tall = happens(random, 0.12) ? 2 : 1;
    const t = isWide ? -between(random, 0.15, 0.75) : tall * between(random, -0.35, 0.65);
    const st = isWide ? t * between(random, 0, 0.6) : happens(random, 0.3) ? 0.2 * random.normal() : 0;
    const rise = between(random, 1, 1.8);
    return (timeS) => {
      const qrs = lobes.reduce(
        (total, [at, width, height]) => total + height * bell(timeS - at * widthS, width * widthS),
        0,
      );
      const plateau = st / (1 + Math.exp(2 - timeS / widthS)) / (1 + Math.exp((timeS - tAtS) / 0.025));
      return sign * (qrs + plateau + t * bell(timeS - tAtS, timeS < tAtS ? rise * tWidthS : tWidthS));
    };
  });
  return sized(shape, size);
}

export function drawnPWave(random: Random): WaveShape {
  const widthS = happens(random, 0.25) ? between(random, 0.007, 0.014) : between(random, 0.014, 0.032);
  const shape = sampled(() => {
    const [first, second] = [random.normal(), happens(random, 0.5) ? random.normal() : 0];
    return (timeS) => first * bell(timeS, widthS) + second * bell(timeS - 2.2 * widthS, widthS);
  });
  return sized(shape, happens(random, 0.2) ? between(random, 0.25, 0.55) : spreadOver(random, 0.04, 0.25));
}

/** As monitors leave it: a stroke with a tail, or the ringing of a steep filter. */
export function drawnSpike(random: Random): WaveShape {
  const rings = happens(random, 0.5);
  const [hz, ringS] = [between(random, 48, 66), between(random, 0.012, 0.035)];
  const [widthS, tailS] = [between(random, 0.002, 0.0075), spreadOver(random, 0.01, 0.08)];
  const shape = sampled(() => {
    const [gain, phase] = [eitherSign(random) * between(random, 0.2, 1), between(random, -1.5, 1.5)];
    const [tail, core] = [happens(random, 0.5) ? between(random, -0.3, 0.1) : 0, between(random, 0, 0.6)];
    return (timeS) => {
      const ringing = Math.cos(2 * Math.PI * hz * timeS + phase) * Math.exp(-((Math.abs(timeS) / ringS) ** 1.3));
      const stroke = rings ? ringing + core * bell(timeS, 0.004) : bell(timeS, widthS);
      return gain * (stroke + (timeS > 0 ? tail * Math.exp(-timeS / tailS) : 0));
    };
  });
  return sized(shape, rings ? spreadOver(random, 0.25, 6) : spreadOver(random, 0.2, 3));
}

/** The mean of a few like beats of one kind, or null where the record has none that stands alone. */
export function realBeat(random: Random, record: Labelled, isEctopic: boolean, size: number): WaveShape | null {
  const { beats, leads, spikes } = record;
  if (spikes.length > 0 || leads.length < 2) return null;
  const isFit = (i: number): boolean =>
    beats[i].kind === (isEctopic ? 'ectopic' : 'usual') &&
    beats[i + 1]?.timeS - beats[i].timeS > 0.55 &&
    beats[i].timeS - beats[i - 1]?.timeS > 0.4 &&
    beats[i].timeS * LEAD_HZ + LENGTH < leads[0].length;
  const fit = [...beats.keys()].filter(isFit);
  if (fit.length === 0) return null;
  const chosen = pick(random, fit);
  const nextS = beats[chosen + 1].timeS - beats[chosen].timeS;
  const length = Math.min(LENGTH, BEFORE + Math.round((nextS - 0.18) * LEAD_HZ));
  const cut = (lead: Float64Array, i: number): Float64Array => {
    const from = Math.round(beats[i].timeS * LEAD_HZ) - BEFORE;
    return lead.subarray(from, from + length);
  };
  const alike = fit
    .filter((i) => i >= chosen)
    .slice(0, 6)
    .filter((i) => i === chosen || leads.every((lead) => correlation(cut(lead, i), cut(lead, chosen)) > 0.9));
  const means = leads.map((lead) => {
    const total = new Float64Array(length);
    for (const i of alike) for (const [k, value] of cut(lead, i).entries()) total[k] += value;
    return total.map((value, k) => value - total[0] - ((total[length - 1] - total[0]) * k) / (length - 1));
  });
  const height = (from: number, to: number): number =>
    Math.max(...means.flatMap((x) => [...x.subarray(from, to)].map(Math.abs)));
  // A beat that an artefact dwarfs would teach that the artefact is one.
  if (height(0, QRS_END) <= 0.7 * height(QRS_END, length)) return null;
  return sized({ leads: means, intervalS: isEctopic ? 0.8 : Math.min(1.2, nextS) }, size);
}

export interface Placing {
  timeS: number;
  /** One for each lead. */
  gains: number[];
  width: number;
  /** Left out, the wave is not stretched. */
  intervalS?: number;
}

export function addShape(leads: Float64Array[], shape: WaveShape, { timeS, gains, width, intervalS }: Placing): void {
  const pace = intervalS ? Math.min(1.25, (intervalS / shape.intervalS) ** 0.6) : 1;
  const middle = timeS * LEAD_HZ;
  for (const [l, lead] of leads.entries()) {
    const wave = shape.leads[l];
    for (let i = Math.max(0, Math.ceil(middle - BEFORE * width)); i < lead.length; i++) {
      const plain = BEFORE + (i - middle) / width;
      const position = Math.max(0, plain > QRS_END ? QRS_END + (plain - QRS_END) / pace : plain);
      const below = Math.floor(position);
      if (below + 1 >= wave.length) break;
      lead[i] += gains[l] * (wave[below] + (position - below) * (wave[below + 1] - wave[below]));
    }
  }
}
