// What electrodes, patients and monitors do to an ECG. Sizes are relative to a QRS complex of height one.
import { clipped } from '../../../shared/beats/spans.ts';
import { butterworthHighPass, butterworthLowPass } from '../../../shared/dsp/butterworth.ts';
import { filterZeroPhase } from '../../../shared/dsp/filter.ts';
import type { Random } from '../../../shared/dsp/random.ts';
import { mean } from '../../../shared/dsp/statistics.ts';
import { LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';
import { addSource, spreadOver } from '../disturbances.ts';
import { between } from '../synthetic-heart.ts';
import { drawn, eitherSign, happens, pick } from './chance.ts';
import { ALWAYS, type Labelled, played, secondsOf } from './labelled.ts';
import { oscillation, wander } from './oscillation.ts';
import type { Sources } from './sources.ts';

const OVERLAP = 50;

/** Pieces of recorded noise at some other speed, faded into each other. */
export function recordedNoise(
  random: Random,
  pieces: Float64Array[],
  length: number,
  speed = spreadOver(random, 0.7, 1.5),
): Float64Array {
  const noise = new Float64Array(length);
  for (let at = -OVERLAP; at < length; ) {
    const source = pick(random, pieces);
    const count = Math.min(length + OVERLAP - at, Math.floor((source.length - 4) / speed));
    const piece = played(source, random.integer(source.length - speed * count), speed, count);
    const [centre, sign] = [mean(piece), eitherSign(random)];
    for (let i = Math.max(0, -at); i < Math.min(count, length - at); i++) {
      noise[at + i] += sign * (piece[i] - centre) * Math.min(1, i / OVERLAP, (count - i) / OVERLAP);
    }
    at += count >= length + OVERLAP - at ? count : count - OVERLAP;
  }
  return noise;
}

/** An electrode that jumps, and an amplifier that recovers. */
function steps(random: Random, length: number): Float64Array {
  const [perSample, kept] = [spreadOver(random, 0.3, 6) / LEAD_HZ, 1 - 1 / (spreadOver(random, 0.02, 1) * LEAD_HZ)];
  const follows = spreadOver(random, 0.06, 1);
  let [level, shown] = [0, 0];
  return new Float64Array(length).map(() => {
    level = kept * level + (happens(random, perSample) ? random.normal() : 0);
    shown += follows * (level - shown);
    return shown;
  });
}

function anyNoise(random: Random, { noises }: Sources, length: number): Float64Array {
  const ward = noises.ward.length > 0 ? 3 : 0;
  const kind = drawn(random, { em: 4, ma: 3, bw: 1.5, ward, steps: 1.2, tremor: 1.3, swings: 1, hiss: 0.5 });
  if (kind === 'steps') return steps(random, length);
  if (kind === 'tremor')
    return oscillation(random, length, spreadOver(random, 1.3, 11), between(random, 0.02, 0.35), 0.35);
  if (kind === 'swings') return wander(random, length, spreadOver(random, 12, 200)).map((value) => 0.5 * value);
  if (kind === 'hiss') return recordedNoise(random, noises.white, length).map((value) => 0.2 * value);
  return recordedNoise(random, noises[kind], length);
}

export function oneOrAllLeads(random: Random, { leads }: Labelled, size: number, oneShare: number): number[] {
  const only = happens(random, oneShare) ? random.integer(leads.length) : -1;
  return leads.map((_, l) => (only < 0 ? size * random.normal() : l === only ? size : 0));
}

function addBurst(
  strip: Labelled,
  random: Random,
  noiseOf: (length: number) => Float64Array,
  gains: number[],
  leastReachS = 0.3,
): void {
  const { length } = strip.leads[0];
  const [centre, reach] = [random.integer(length), Math.round(spreadOver(random, leastReachS, 5) * LEAD_HZ)];
  const [from, steepness] = [Math.max(0, centre - reach), pick(random, [1, 1, 3, 10])];
  const leads = strip.leads.map((lead) => lead.subarray(from, centre + reach));
  const burst = noiseOf(leads[0].length).map(
    (value, i) => value * Math.min(1, steepness * (1 - ((from + i - centre) / reach) ** 2) ** 2),
  );
  addSource({ leads }, burst, gains);
}

function addNoises(
  strip: Labelled,
  random: Random,
  noiseOf: (length: number) => Float64Array,
  level: number,
  burstLevel: number,
): void {
  const { length } = strip.leads[0];
  for (const lead of strip.leads)
    addSource({ leads: [lead] }, noiseOf(length), [level * spreadOver(random, 0.15, 1.5)]);
  for (let k = random.integer(Math.min(4, strip.leads.length + 1)); k > 0; k--) {
    addSource(strip, noiseOf(length), oneOrAllLeads(random, strip, level * spreadOver(random, 0.4, 2.5), 0));
  }
  for (let k = random.integer(strip.leads.length + 3); k > 0; k--) {
    addBurst(strip, random, noiseOf, oneOrAllLeads(random, strip, burstLevel * spreadOver(random, 2, 15), 0.6));
  }
}

/** Noise in each electrode, noise that all share, and bursts of both. */
export function addArtefacts(
  strip: Labelled,
  random: Random,
  sources: Sources,
  level: number,
  burstLevel = level,
): void {
  addNoises(strip, random, (length) => anyNoise(random, sources, length), level, burstLevel);
}

/** The same from electrode motion, muscles and drift alone, as through clothing. */
export function addElectrodeNoise(strip: Labelled, random: Random, { noises }: Sources, level: number): void {
  const noiseOf = (length: number): Float64Array =>
    recordedNoise(random, noises[drawn(random, { em: 4, ma: 3, bw: 2 })], length);
  addNoises(strip, random, noiseOf, level, level);
}

/** An artefact that dwarfs the heart for most of the strip, which then sets the strip's scale. */
export function addUpheaval(strip: Labelled, random: Random, sources: Sources): void {
  const size = spreadOver(random, 6, 80);
  for (let k = 1 + random.integer(3); k > 0; k--) {
    addBurst(strip, random, (length) => anyNoise(random, sources, length), oneOrAllLeads(random, strip, size, 0.2), 2);
  }
}

/** The electrodes are pulled off: a violent moment, and then a stillness that is no pause. */
export function pullOff(strip: Labelled, random: Random): void {
  const startS = between(random, 2, secondsOf(strip) - 4);
  const [from, violent] = [Math.round(startS * LEAD_HZ), Math.round(spreadOver(random, 0.4, 3) * LEAD_HZ)];
  const [size, rest] = [spreadOver(random, 5, 30), spreadOver(random, 0.0005, 0.02)];
  for (const lead of strip.leads) {
    const jolts = steps(random, violent);
    for (let i = from; i < lead.length; i++) lead[i] = size * (jolts[i - from] ?? 0) + rest * random.normal();
  }
  const before = (timeS: number): boolean => timeS < startS;
  strip.beats = strip.beats.filter(({ timeS }) => before(timeS));
  strip.spikes = strip.spikes.filter(before);
  for (const name of ['runs', 'fibrillation'] as const) strip[name] = clipped(strip[name], { ...ALWAYS, end: startS });
  strip.unknown.beats.push({ ...ALWAYS, start: startS });
}

/** One of several leads picks up nothing of the heart. */
export function loseLead({ leads }: Labelled, random: Random, sources: Sources): void {
  leads[random.integer(leads.length)] = anyNoise(random, sources, leads[0].length);
}

export function addSensorNoise({ leads }: Labelled, random: Random, { noises }: Sources, level: number): void {
  const colour = happens(random, 0.7) ? noises.white : noises.pink;
  for (const lead of leads) {
    addSource({ leads: [lead] }, recordedNoise(random, colour, lead.length, 1), [level * spreadOver(random, 0.6, 1.6)]);
  }
}

/** The heart's size wanders, as the coupling of a dry or capacitive electrode does. */
export function fade({ leads }: Labelled, random: Random): void {
  const [depth, spacing] = [between(random, 0.1, 0.5), spreadOver(random, 1, 6) * LEAD_HZ];
  for (const lead of leads) {
    const change = wander(random, lead.length, spacing);
    for (let i = 0; i < lead.length; i++) lead[i] *= Math.exp(depth * change[i]);
  }
}

/** A lead comes off and sticks at one level. */
export function addDropout({ leads }: Labelled, random: Random): void {
  const from = random.integer(leads[0].length);
  const to = from + Math.round(spreadOver(random, 0.2, 10) * LEAD_HZ);
  for (const lead of happens(random, 0.3) ? leads : [pick(random, leads)]) lead.fill(2 * random.normal(), from, to);
}

/** A monitor's filters, its limited range and its coarse steps. */
export function passMonitor(strip: Labelled, random: Random): void {
  const highPass = happens(random, 0.3) ? butterworthHighPass(1, spreadOver(random, 0.5, 3), LEAD_HZ) : null;
  const lowestHz = strip.spikes.length > 0 ? 40 : 18;
  const lowPass = happens(random, 0.4) ? butterworthLowPass(2, spreadOver(random, lowestHz, 80), LEAD_HZ) : null;
  const limit = happens(random, 0.3) ? spreadOver(random, 0.8, 6) : Number.POSITIVE_INFINITY;
  const step = happens(random, 0.15) ? spreadOver(random, 0.005, 0.05) : 1e-6;
  strip.leads = strip.leads.map((lead) => {
    let x = lead;
    for (const filter of [highPass, lowPass]) if (filter) x = filterZeroPhase(filter, x);
    const centre = mean(x);
    for (let i = 0; i < x.length; i++)
      x[i] = step * Math.round(Math.max(-limit, Math.min(limit, x[i] - centre)) / step);
    return x;
  });
}
