import type { Component } from '../contract/analysis.ts';
import type { Trace } from '../contract/time.ts';
import { ownRates } from './pulse-spectrum.ts';

/** What a pulse wave says of which nothing but its samples is stored. */
export function readStoredPulse({ samples, fs }: Trace): Pick<Component, 'heartRate' | 'snr' | 'beats'> {
  const [{ bpm, snr }] = ownRates([Float64Array.from(samples)], fs);
  return { heartRate: bpm, snr, beats: [] };
}
