import { rateFromBeats } from '../../beats/rate.ts';
import type { Component } from '../../contract/analysis.ts';
import { beatSnrDb } from '../beat-snr.ts';
import { onClock } from '../outcome.ts';
import type { ComponentSet } from './component-set.ts';
import { finalBeats } from './detector.ts';

/** What the final detector reads from one component. */
export function readComponent(
  { prepared, fs }: Pick<ComponentSet, 'prepared' | 'fs'>,
  index: number,
  originS: number,
): Pick<Component, 'beats' | 'heartRate' | 'snr'> {
  const beatsS = finalBeats(prepared[index], fs);
  return {
    beats: onClock(beatsS, originS),
    heartRate: rateFromBeats(beatsS),
    snr: beatSnrDb(prepared[index], fs, beatsS),
  };
}

export function describeComponent(
  set: ComponentSet,
  index: number,
  originS: number,
  identity: Pick<Component, 'id' | 'label' | 'scores' | 'weights'>,
): Component {
  return {
    ...identity,
    ...readComponent(set, index, originS),
    samples: new Float32Array(set.prepared[index]),
    peaks: onClock(set.peaks[index], originS),
    code: set.codes[index].code,
    cells: [],
  };
}
