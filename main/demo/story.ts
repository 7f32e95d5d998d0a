import type { Span } from '../../shared/contract/time.ts';
import type { Random } from '../../shared/dsp/random.ts';
import { PULSE_SUBJECTS, pulseWave } from '../../shared/study/pulse-model.ts';

export const DEMO_DURATION_S = 60;
/** The sinus node's beats in this stretch do not reach the heart. */
export const PAUSED: Span = { start: 13, end: 16.4 };
/** The patient turns, which shakes the picture and the leads. */
export const RESTLESS: Span = { start: 23, end: 28 };
/** A towel lies over the face. */
export const COVERED: Span = { start: 40.3, end: 49.7 };

const BREATHING_HZ = 0.25;
/** From the R peak to the pulse's arrival in the face. */
const TRANSIT_S = 0.12;
const PULSE_FS = 200;

/** 0 outside the span, rising smoothly to 1 within `rampS` of either end. */
export function during({ start, end }: Span, timeS: number, rampS: number): number {
  const share = Math.min(1, Math.max(0, Math.min(timeS - start, end - timeS) / rampS));
  return share * share * (3 - 2 * share);
}

export const breathing = (timeS: number): number => Math.sin(2 * Math.PI * BREATHING_HZ * timeS);

export const isDropped = (beatS: number): boolean => beatS > PAUSED.start && beatS < PAUSED.end;

/** When R peaks are due: about 68 bpm at rest, and faster for a while after the turn. */
export function heartbeats(random: Random): number[] {
  const beats = [-2];
  for (let timeS = beats[0]; timeS < DEMO_DURATION_S + 1; beats.push(timeS)) {
    const bpm = 68 + 13 * Math.exp(-(((timeS - 33) / 12) ** 2)) + 1.5 * breathing(timeS);
    timeS += 60 / bpm + 0.008 * random.normal();
  }
  return beats;
}

/** Blood volume in the skin over time, from about −0.5 to 0.5. */
export function pulseOf(beats: number[], random: Random): (timeS: number) => number {
  const onsetsS = beats.map((beatS) => beatS + TRANSIT_S);
  const wave = pulseWave(PULSE_SUBJECTS[1], onsetsS, PULSE_FS, random);
  for (const [k, beatS] of beats.entries())
    if (isDropped(beatS)) wave.fill(0, Math.ceil(onsetsS[k] * PULSE_FS), Math.ceil(onsetsS[k + 1] * PULSE_FS));
  return (timeS) => wave[Math.round(timeS * PULSE_FS)] - 0.5;
}
