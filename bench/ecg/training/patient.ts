import type { BeatKind } from '../../../shared/contract/findings.ts';
import type { Random } from '../../../shared/dsp/random.ts';
import { LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';
import { spreadOver } from '../disturbances.ts';
import { between } from '../synthetic-heart.ts';
import { addShape, drawnBeat, drawnPWave, drawnSpike, realBeat, type WaveShape } from './beat-shapes.ts';
import { happens, pick } from './chance.ts';
import { type Labelled, noLabels } from './labelled.ts';
import type { Sources } from './sources.ts';

/** One made-up patient: their waves, and the strip into which rhythms write them. */
export interface Patient {
  random: Random;
  sources: Sources;
  strip: Labelled;
  usual: WaveShape;
  ectopics: WaveShape[];
  paced: WaveShape;
  /** The usual resting interval, and that from the P wave to the QRS complex. */
  restS: number;
  prS: number;
  lastBeatS: number;
  beat(shape: WaveShape, kind: BeatKind | null, timeS: number, intervalS: number, gains?: number[]): void;
  pWave(timeS: number): void;
  spike(chamber: 'atrium' | 'ventricle', timeS: number): void;
}

function beatShape(random: Random, sources: Sources, isEctopic: boolean, size: number): WaveShape {
  const { mitdb, ludb, selfLabelled } = sources;
  for (let tries = happens(random, 0.6) ? 4 : 0; tries > 0; tries--) {
    const records =
      selfLabelled.length > 0 && happens(random, 0.7) ? selfLabelled : pick(random, [mitdb, isEctopic ? mitdb : ludb]);
    const shape = realBeat(random, pick(random, records), isEctopic, size);
    if (shape) return shape;
  }
  return drawnBeat(random, isEctopic || happens(random, 0.15), size);
}

export function newPatient(random: Random, sources: Sources, seconds: number): Patient {
  const leads = [0, 1].map(() => new Float64Array(Math.round(seconds * LEAD_HZ)));
  const strip = { ...noLabels(), leads };
  const [pWave, ventricle] = [drawnPWave(random), drawnSpike(random)];
  const spikes = { ventricle, atrium: happens(random, 0.6) ? ventricle : drawnSpike(random) };
  const spikeGains = { ventricle: [1, 1], atrium: [0, 1].map(() => between(random, 0.3, 1.3)) };
  const spikeSway = between(random, 0.02, 0.3);
  const breaths = [0, 1].map(() => ({ depth: 0.3 * random.uniform() ** 2, phase: 7 * random.uniform() }));
  const [breathRate, sway, width] = [between(random, 1, 3), spreadOver(random, 0.01, 0.1), between(random, 0.85, 1.2)];
  const patient: Patient = {
    random,
    sources,
    strip,
    usual: beatShape(random, sources, false, 1),
    ectopics: [0, 1].map(() =>
      beatShape(random, sources, true, spreadOver(random, happens(random, 0.2) ? 0.25 : 0.6, 3.5)),
    ),
    paced: happens(random, 0.6)
      ? drawnBeat(random, true, spreadOver(random, 0.4, 2.5))
      : beatShape(random, sources, true, 1.3),
    restS: 60 / between(random, 45, 135),
    prS: between(random, 0.11, happens(random, 0.2) ? 0.34 : 0.2),
    lastBeatS: -9,
    beat(shape, kind, timeS, intervalS, gains = [1, 1]) {
      const swayed = breaths.map(
        ({ depth, phase }, l) => gains[l] * (1 + depth * Math.sin(breathRate * timeS + phase) + sway * random.normal()),
      );
      addShape(leads, shape, { timeS, gains: swayed, width: width * (1 + 0.3 * sway * random.normal()), intervalS });
      strip.beats.push({ timeS, kind });
      patient.lastBeatS = timeS;
    },
    pWave: (timeS) => addShape(leads, pWave, { timeS, gains: [1, 1], width: 1 }),
    spike(chamber, timeS) {
      const gains = spikeGains[chamber].map((gain) => gain * Math.exp(spikeSway * random.normal()));
      // On the grid, since interpolation would smooth the ringing away.
      addShape(leads, spikes[chamber], { timeS: Math.round(timeS * LEAD_HZ) / LEAD_HZ, gains, width: 1 });
      strip.spikes.push(timeS);
    },
  };
  return patient;
}
