import { beatsWithin, rateFromBeats } from '../../beats/rate.ts';
import type { Component } from '../../contract/analysis.ts';
import { resample } from '../../dsp/resample.ts';
import { argMax, median, sum } from '../../dsp/statistics.ts';
import type { EcgWindow } from '../../window.ts';
import { beatSnrDb } from '../beat-snr.ts';
import { LEAD_HZ } from '../network/lead-frames.ts';
import { type NamedLead, onClock, spanOnly, spanRun } from '../outcome.ts';
import { type ComponentSet, componentSet } from '../thesis/component-set.ts';
import { describeComponent } from '../thesis/components.ts';
import { WORK_HZ } from './bands.ts';
import type { Detection } from './find-beats.ts';
import { SHAPE_REACH, type Shape } from './shape.ts';

export const HEART_ID = 'heart';

export const isMatchedFilter = (id: string | null): boolean => id === HEART_ID || /^shape\d/.test(id ?? '');

/** The parts of a component that a matched filter's output and its beats give. Times count from the first sample. */
function readResponse(
  window: EcgWindow,
  response: Float64Array,
  beatsS: number[],
): Pick<Component, 'samples' | 'beats' | 'heartRate' | 'snr' | 'code' | 'cells'> {
  const { from, to } = spanRun(window);
  const whole = resample(response, WORK_HZ, window.fs);
  const samples = new Float64Array(to - from);
  samples.set(whole.subarray(from, to));
  const beats = beatsWithin(onClock(beatsS, window.firstSampleS), window);
  const snr = beatSnrDb(
    whole,
    window.fs,
    beats.map((timeS) => timeS - window.firstSampleS),
  );
  return { samples: new Float32Array(samples), beats, heartRate: rateFromBeats(beats), snr, code: null, cells: [] };
}

function weightsOf({ leadEnergies }: Shape, leads: NamedLead[]): Component['weights'] {
  const sizes = leadEnergies.map(Math.sqrt);
  return leads.map(({ name }, l) => ({ name, weight: sizes[l] / sum(sizes) }));
}

/** The commonest beat's matched filter, which gives way to another shape's around that shape's beats. */
function heartResponse({ heart, clean, beats }: Detection): { response: Float64Array; commonest: Shape | null } {
  const counts = heart.shapes.map((_, k) => beats.filter(({ shape }) => shape === k).length);
  if (!counts.some((count) => count > 0)) {
    // With no beat to match, as in asystole or fibrillation, the reviewer is shown a lead as it is.
    return { response: resample(clean[0].wave, LEAD_HZ, WORK_HZ), commonest: null };
  }
  const commonest = heart.shapes[argMax(counts)];
  const response = commonest.response.slice();
  for (const { timeS, shape } of beats) {
    if (shape === null) continue;
    const at = Math.round(timeS * WORK_HZ);
    const from = Math.max(0, at - SHAPE_REACH);
    response.set(heart.shapes[shape].response.subarray(from, at + SHAPE_REACH + 1), from);
  }
  return { response, commonest };
}

export function heartComponent(window: EcgWindow, leads: NamedLead[], detection: Detection, doubt: number): Component {
  const { response, commonest } = heartResponse(detection);
  const timesOf = (events: { timeS: number }[]): number[] => events.map(({ timeS }) => timeS);
  return {
    id: HEART_ID,
    label: commonest ? 'Heartbeat, all leads' : `Lead ${leads[0].name}, with no repeated beat`,
    ...readResponse(window, response, timesOf(detection.beats)),
    peaks: beatsWithin(onClock(timesOf(detection.candidates), window.firstSampleS), window),
    scores: { 'Doubt %': 100 * doubt },
    weights: commonest ? weightsOf(commonest, leads) : leads.map(({ name }, l) => ({ name, weight: Number(l === 0) })),
  };
}

/** Each learnt shape alone, for when the reviewer finds that one of them is an artefact. */
export function shapeComponents(window: EcgWindow, leads: NamedLead[], { heart }: Detection): Component[] {
  return heart.shapes.map((shape, k) => {
    const beatsS = shape.beats.map(({ at }) => (at + shape.middle) / WORK_HZ);
    const reading = readResponse(window, shape.response, beatsS);
    const scores = { 'Clarity dB': 10 * Math.log10(median(shape.beats.map(({ clarity }) => clarity))) };
    const identity = { id: `shape${k + 1}`, label: `Repeated shape ${k + 1}` };
    return { ...identity, ...reading, peaks: reading.beats, scores, weights: weightsOf(shape, leads) };
  });
}

/** The leads themselves, read by the thesis's detector. */
export function leadSet(window: EcgWindow, leads: NamedLead[]): ComponentSet {
  const { from, to } = spanRun(window);
  return componentSet(
    leads.map(({ samples }) => samples.subarray(from, to)),
    window.fs,
  );
}

export function leadComponents(window: EcgWindow, leads: NamedLead[]): Component[] {
  const set = leadSet(window, leads);
  return leads.map(({ name }, l) =>
    describeComponent(set, l, spanOnly(window).firstSampleS, {
      id: `lead${l + 1}`,
      label: `Lead ${name}`,
      scores: { dH: set.codes[l].dH, AltSkew: set.altSkews[l] },
      weights: leads.map((lead, other) => ({ name: lead.name, weight: Number(other === l) })),
    }),
  );
}
