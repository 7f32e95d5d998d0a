import { merged } from '../../../shared/beats/spans.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { FRAME_HZ, OUTPUTS, type Output } from '../../../shared/ecg/network/graph.ts';
import { type LabelledBeat, type Labels, spanAround } from './labelled.ts';

/** What each output should say in each frame. NaN teaches nothing. */
export type Targets = Record<Output, Float32Array>;

/** Between the two reaches either answer is right, since annotators place a beat differently. */
const BEAT_REACH_S = { sure: 0.045, most: 0.095 };
const SPIKE_REACH_S = { sure: 0.018, most: 0.05 };
const EDGE_S = 0.25;
const PAUSE_S = { most: 2, sure: 2.6 };
const RUN = { beats: 3, longestIntervalS: 0.66 };

/** Where so many beats in a row, all near each other, are `wanted`. */
function runsOf(beats: LabelledBeat[], wanted: (beat: LabelledBeat) => boolean): Span[] {
  const groups = beats.map((_, i) => beats.slice(i, i + RUN.beats)).filter(({ length }) => length === RUN.beats);
  const isRun = (group: LabelledBeat[]): boolean =>
    group.every((beat, i) => wanted(beat) && (i === 0 || beat.timeS - group[i - 1].timeS < RUN.longestIntervalS));
  return merged(groups.filter(isRun).map((group) => ({ start: group[0].timeS, end: group[RUN.beats - 1].timeS })));
}

const widened = (spans: Span[], byS: number): Span[] =>
  spans.map(({ start, end }) => ({ start: start - byS, end: end + byS }));

export function targetsOf({ beats, spikes, runs, fibrillation, unknown }: Labels, frames: number): Targets {
  const targets = Object.fromEntries(OUTPUTS.map((name) => [name, new Float32Array(frames)])) as Targets;
  const frameAt = (timeS: number): number => Math.max(0, Math.round(timeS * FRAME_HZ));
  const set = (name: Output, value: number, spans: Span[]): void => {
    for (const { start, end } of spans) targets[name].fill(value, frameAt(start), frameAt(end));
  };
  const mark = (name: Output, value: number, timeS: number, reach = BEAT_REACH_S): void => {
    if (value !== 0) set(name, Number.NaN, [spanAround(timeS, reach.most)]);
    set(name, value, [spanAround(timeS, reach.sure)]);
  };

  for (const name of ['beat', 'middle', 'ectopic', 'paced'] as const) set(name, Number.NaN, unknown.beats);
  for (const { timeS, kind } of beats) {
    mark('beat', 1, timeS);
    for (const name of ['ectopic', 'paced'] as const) mark(name, kind ? Number(kind === name) : Number.NaN, timeS);
    const position = timeS * FRAME_HZ - 0.5;
    const below = Math.floor(position);
    if (below >= 0 && below + 1 < frames) targets.middle.set([below + 1 - position, position - below], below);
  }
  set('spike', Number.NaN, unknown.spikes);
  for (const timeS of spikes) mark('spike', 1, timeS, SPIKE_REACH_S);

  const sureRuns = [...runs, ...runsOf(beats, ({ kind }) => kind === 'ectopic')];
  const possibleRuns = runsOf(beats, ({ kind }) => kind === 'ectopic' || kind === null);
  set('run', Number.NaN, [...unknown.runs, ...widened([...sureRuns, ...possibleRuns], EDGE_S), ...fibrillation]);
  set('run', 1, widened(sureRuns, BEAT_REACH_S.sure));

  set('fibrillation', Number.NaN, [...unknown.fibrillation, ...widened(fibrillation, EDGE_S)]);
  set('fibrillation', 1, widened(fibrillation, -EDGE_S));

  const busy = merged([...beats.map(({ timeS }) => spanAround(timeS, 0)), ...fibrillation, ...unknown.beats]);
  const bounds = [spanAround(-1, 0), ...busy, spanAround(frames / FRAME_HZ + 1, 0)];
  for (let i = 1; i < bounds.length; i++) {
    const silence = { start: bounds[i - 1].end, end: bounds[i].start };
    if (silence.end - silence.start > PAUSE_S.most) set('pause', Number.NaN, [silence]);
    if (silence.end - silence.start > PAUSE_S.sure) set('pause', 1, widened([silence], -EDGE_S));
  }
  set('pause', Number.NaN, unknown.pauses);
  return targets;
}
