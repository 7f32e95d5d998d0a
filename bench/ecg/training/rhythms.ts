// The rhythms of a cardiac ward, written into a made-up patient's strip.
import { lengthOf } from '../../../shared/beats/spans.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { Random } from '../../../shared/dsp/random.ts';
import { standardDeviation } from '../../../shared/dsp/statistics.ts';
import { LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';
import { spreadOver } from '../disturbances.ts';
import { between } from '../synthetic-heart.ts';
import { drawn, happens, pick } from './chance.ts';
import { ALWAYS, type Labelled, played } from './labelled.ts';
import { oscillation } from './oscillation.ts';
import { newPatient, type Patient } from './patient.ts';
import type { Sources } from './sources.ts';

type Rhythm = (patient: Patient, span: Span) => void;

/** Adds a wave to each lead over the span, with soft ends. */
function addOver({ strip }: Patient, { start, end }: Span, waveOf: (length: number) => Float64Array): void {
  const [from, length] = [Math.round(start * LEAD_HZ), Math.round((end - start) * LEAD_HZ)];
  for (const lead of strip.leads) {
    const wave = waveOf(length);
    for (let i = Math.max(0, -from); i < Math.min(length, lead.length - from); i++) {
      lead[from + i] += wave[i] * Math.min(1, i / 30, (length - i) / 30);
    }
  }
}

function every({ start, end }: Span, intervalOf: () => number, act: (timeS: number) => void): void {
  for (let timeS = start; timeS < end; timeS += intervalOf()) act(timeS);
}

const nearly = (random: Random, intervalS: number, share: number) => (): number =>
  intervalS * Math.exp(share * random.normal());

function atriaAlone({ random, pWave }: Patient, { start, end }: Span): void {
  const intervalS = 60 / between(random, 50, 140);
  every({ start: start + intervalS * random.uniform(), end }, nearly(random, intervalS, 0.02), pWave);
}

/** The ventricles stop, and the atria often keep their pace. */
const standstill: Rhythm = (patient, span) => {
  const { random, restS, prS, lastBeatS, pWave } = patient;
  if (happens(random, 0.3)) return atriaAlone(patient, span);
  every({ ...span, start: lastBeatS + restS - prS }, nearly(random, restS, 0.02), pWave);
};

function sinusAt(patient: Patient, { start, end }: Span, intervalS: number): void {
  const { random, usual, ectopics, beat, pWave } = patient;
  const trouble = drawn(random, { none: 5, ectopic: 2, bigeminy: 1.2, early: 1, dropped: 0.7 });
  const [sway, coupling, share] = [
    0.08 * random.uniform() ** 2,
    between(random, 0.5, 0.85),
    between(random, 0.08, 0.5),
  ];
  const drift = happens(random, 0.15) ? between(random, -0.02, 0.04) : 0;
  for (let timeS = start; timeS < end; ) {
    pWave(timeS - patient.prS * Math.min(1, intervalS / 0.6));
    if (!(trouble === 'dropped' && happens(random, share))) beat(usual, 'usual', timeS, intervalS);
    let nextS = intervalS * Math.exp(drift * (timeS - start) + sway * (Math.sin(1.5 * timeS) + 0.4 * random.normal()));
    if (trouble === 'early' && happens(random, 0.6 * share)) nextS *= between(random, 0.55, 0.8);
    const earlyS = timeS + Math.max(0.29, Math.min(0.8, coupling * nextS));
    if (earlyS < end && nextS > 0.36 && (trouble === 'bigeminy' || (trouble === 'ectopic' && happens(random, share)))) {
      beat(trouble === 'bigeminy' ? ectopics[0] : pick(random, ectopics), 'ectopic', earlyS, intervalS);
      const isInterpolated = timeS + nextS - earlyS > 0.42 && happens(random, 0.3);
      if (!isInterpolated) nextS *= 2;
    }
    timeS += Math.max(0.24, nextS);
  }
}

const sinus: Rhythm = (patient, span) => sinusAt(patient, span, patient.restS);
const slow: Rhythm = (patient, span) => sinusAt(patient, span, 60 / between(patient.random, 22, 48));
const fast: Rhythm = (patient, span) => {
  const { random, usual, beat } = patient;
  const intervalS = 60 / spreadOver(random, 130, 250);
  if (happens(random, 0.5)) sinusAt(patient, span, intervalS);
  else
    every(span, nearly(random, intervalS, 0.05 * random.uniform()), (timeS) => beat(usual, 'usual', timeS, intervalS));
};

const atrialFibrillation: Rhythm = (patient, span) => {
  const { random, usual, ectopics, beat } = patient;
  const [intervalS, spread, ectopy] = [
    60 / spreadOver(random, 40, 185),
    between(random, 0.12, 0.3),
    pick(random, [0, 0, 0.12]),
  ];
  const intervalOf = (): number => Math.max(0.26, nearly(random, intervalS, spread)());
  every(span, intervalOf, (timeS) =>
    happens(random, ectopy) ? beat(ectopics[0], 'ectopic', timeS, intervalS) : beat(usual, 'usual', timeS, intervalS),
  );
  const size = spreadOver(random, 0.005, 0.06);
  addOver(patient, span, (length) => oscillation(random, length, between(random, 5, 8), 0.25, size));
};

const atrialFlutter: Rhythm = (patient, span) => {
  const { random, usual, beat } = patient;
  const [hz, ratios] = [between(random, 3.8, 5.6), pick(random, [[2], [3], [4], [2, 3, 4], [3, 4, 6], [4, 5, 6, 18]])];
  every(
    span,
    () => pick(random, ratios) / hz,
    (timeS) => beat(usual, 'usual', timeS, ratios[0] / hz),
  );
  addOver(patient, span, (length) => oscillation(random, length, hz, 0, spreadOver(random, 0.02, 0.16)));
};

const block: Rhythm = (patient, span) => {
  const { random, usual, ectopics, beat } = patient;
  const [intervalS, isWide] = [60 / between(random, 14, 48), happens(random, 0.6)];
  every(span, nearly(random, intervalS, 0.03), (timeS) =>
    beat(isWide ? ectopics[1] : usual, isWide ? null : 'usual', timeS, 1.2),
  );
  atriaAlone(patient, span);
};

const ventricular: Rhythm = (patient, span) => {
  const { random, ectopics, beat } = patient;
  const intervalS = 60 / spreadOver(random, 100, 240);
  const [twist, phase] = [happens(random, 0.3) ? between(random, 0.2, 0.7) : 0, 7 * random.uniform()];
  const intervalOf = (): number => Math.max(0.22, nearly(random, intervalS, 0.02 + 0.12 * twist)());
  every(span, intervalOf, (timeS) => {
    const gains = [0, 2].map((shift) => 1 + twist * Math.sin(2 * timeS + phase + shift));
    beat(ectopics[happens(random, twist / 2) ? 1 : 0], 'ectopic', timeS, 1.2 * intervalS, gains);
  });
  if (happens(random, 0.4)) atriaAlone(patient, span);
};

function pacedWith(patient: Patient, span: Span, captureShare: number): void {
  const { random, usual, paced, ectopics, beat, spike, pWave } = patient;
  const mode = drawn(random, { ventricle: 4, atrium: 2.5, both: 3, tracking: 1 });
  const intervalS = Math.max(0.55, Math.min(1.5, patient.restS));
  const [delayS, latencyS] = [between(random, 0.13, Math.min(0.38, intervalS / 2)), between(random, 0.04, 0.11)];
  const ownShare = happens(random, 0.3) ? 0.2 * captureShare : 0;
  for (let timeS = span.start; timeS < span.end; timeS += intervalS) {
    if (happens(random, ownShare) && timeS - patient.lastBeatS > 0.55) {
      timeS -= 0.2 * intervalS;
      if (happens(random, 0.5)) beat(usual, 'usual', timeS, intervalS);
      else beat(ectopics[0], 'ectopic', timeS, intervalS);
      continue;
    }
    const atriumS = timeS - delayS - (mode === 'atrium' ? 0 : latencyS);
    if (mode === 'atrium' || mode === 'both') spike('atrium', atriumS);
    if (mode !== 'ventricle') pWave(atriumS + 0.06);
    if (mode !== 'atrium') spike('ventricle', timeS - latencyS);
    if (!happens(random, captureShare)) continue;
    if (mode === 'atrium') beat(usual, 'usual', timeS, intervalS);
    else beat(paced, 'paced', timeS, intervalS);
  }
}

/** From a real episode, or drawn. */
const fibrillation: Rhythm = (patient, span) => {
  const { random, sources, strip } = patient;
  const episodes = sources.cudb.flatMap(({ leads, fibrillation: spans }) =>
    spans
      .filter((episode) => lengthOf(episode) > 1.3 * lengthOf(span) + 2)
      .map((episode) => ({ lead: leads[0], episode })),
  );
  const source = episodes.length > 0 && happens(random, 0.6) ? pick(random, episodes) : null;
  const [speed, hz, size] = [spreadOver(random, 0.55, 1.3), between(random, 3.2, 8), spreadOver(random, 0.08, 0.9)];
  addOver(patient, span, (length) => {
    if (!source) return oscillation(random, length, hz, between(random, 0.08, 0.35), size);
    const { start, end } = source.episode;
    const wave = played(
      source.lead,
      between(random, (start + 1) * LEAD_HZ, (end - 1) * LEAD_HZ - speed * length),
      speed,
      length,
    );
    const gain = size / standardDeviation(wave);
    return wave.map((value) => gain * value);
  });
  strip.fibrillation.push(span);
  patient.lastBeatS = span.end;
};

const RHYTHMS = {
  sinus,
  slow,
  fast,
  atrialFibrillation,
  atrialFlutter,
  block,
  ventricular,
  fibrillation,
  paced: (patient, span) => pacedWith(patient, span, happens(patient.random, 0.8) ? 1 : 0.6),
  uncaptured: (patient, span) => pacedWith(patient, span, 0),
  standstill,
  asystole: () => {},
} satisfies Record<string, Rhythm>;

const LASTING = {
  sinus: 40,
  slow: 4,
  fast: 6,
  atrialFibrillation: 14,
  atrialFlutter: 3,
  block: 10,
  paced: 20,
  ventricular: 2.5,
  fibrillation: 3,
  uncaptured: 1,
  standstill: 1,
};
const PASSING = {
  ventricular: 36,
  fast: 12,
  atrialFibrillation: 4,
  asystole: 12,
  standstill: 12,
  block: 5,
  slow: 5,
  fibrillation: 10,
  paced: 4,
  uncaptured: 3,
  sinus: 3,
};

/** A lasting rhythm, which another interrupts half the time. */
export function composedHeart(random: Random, sources: Sources, seconds: number): Labelled {
  const patient = newPatient(random, sources, seconds);
  const lasting = drawn(random, LASTING);
  const whole = { start: -2 - random.uniform(), end: seconds + 2 };
  if (happens(random, 0.5)) RHYTHMS[lasting](patient, whole);
  else {
    const passing = lasting === 'paced' && happens(random, 0.35) ? 'uncaptured' : drawn(random, PASSING);
    const isSwift = passing === 'ventricular' || passing === 'fast' || passing === 'fibrillation';
    const [onsetS, lengthS] = [
      between(random, -1, seconds - 2),
      spreadOver(random, passing === 'ventricular' ? 1.2 : 2.5, 16),
    ];
    RHYTHMS[lasting](patient, { ...whole, end: onsetS });
    const start = Math.max(
      onsetS - 0.6,
      patient.lastBeatS + (isSwift ? between(random, 0.3, 0.6) : between(random, 0.7, 1.3)),
    );
    RHYTHMS[passing](patient, { start, end: start + lengthS });
    const resumeS = Math.max(start + lengthS, patient.lastBeatS + between(random, 0.45, 1.3));
    if (resumeS < whole.end) RHYTHMS[lasting](patient, { ...whole, start: resumeS });
  }
  const { strip } = patient;
  // A pacemaker that senses nothing fires through whatever the heart does.
  if (strip.spikes.length === 0 && happens(random, strip.fibrillation.length > 0 ? 0.3 : 0.04)) {
    every(whole, nearly(random, between(random, 0.6, 1.5), 0), (timeS) => patient.spike('ventricle', timeS));
  }
  if (strip.beats.length + strip.spikes.length + strip.fibrillation.length === 0 && lasting !== 'standstill') {
    strip.unknown.pauses.push(ALWAYS);
  }
  return strip;
}
