import { clipped } from '../../../shared/beats/spans.ts';
import type { BeatKind } from '../../../shared/contract/findings.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';

export interface LabelledBeat {
  timeS: number;
  /** Null where it is not known. */
  kind: BeatKind | null;
}

/** Each list is whole, except inside the spans of its name in `unknown`. */
export interface Labels {
  beats: LabelledBeat[];
  spikes: number[];
  /** Ventricular runs besides those that the beats' kinds show. */
  runs: Span[];
  fibrillation: Span[];
  unknown: Record<'beats' | 'spikes' | 'runs' | 'fibrillation' | 'pauses', Span[]>;
}

/** Leads at LEAD_HZ. */
export interface Labelled extends Labels {
  leads: Float64Array[];
}

export const ALWAYS: Span = { start: -1e6, end: 1e6 };

export const noLabels = (): Labels => ({
  beats: [],
  spikes: [],
  runs: [],
  fibrillation: [],
  unknown: { beats: [], spikes: [], runs: [], fibrillation: [], pauses: [] },
});

export const secondsOf = ({ leads }: Pick<Labelled, 'leads'>): number => leads[0].length / LEAD_HZ;

export const covers = (spans: Span[], timeS: number): boolean =>
  spans.some(({ start, end }) => timeS >= start && timeS <= end);

export const spanAround = (timeS: number, reachS: number): Span => ({ start: timeS - reachS, end: timeS + reachS });

/** `length` samples from `first` on, `step` apart, by cubic interpolation. The ends are held. */
export function played(x: Float64Array, first: number, step: number, length: number): Float64Array {
  const out = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const position = Math.max(1, Math.min(x.length - 3, first + i * step));
    const k = Math.floor(position);
    const t = position - k;
    const a = x[k - 1];
    const b = x[k];
    const c = x[k + 1];
    const d = x[k + 2];
    out[i] = b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  }
  return out;
}

/** Labels this far past a cut are kept, so that a pause or a run that it divides is still one. */
const OVERHANG_S = 4;

/** A part of a record, played `speed` times as fast. */
export function excerpt(record: Labelled, fromS: number, seconds: number, speed: number): Labelled {
  const bounds = { start: fromS - OVERHANG_S, end: fromS + seconds * speed + OVERHANG_S };
  const moved = (timeS: number): number => (timeS - fromS) / speed;
  const spans = (all: Span[]): Span[] =>
    clipped(all, bounds).map(({ start, end }) => ({ start: moved(start), end: moved(end) }));
  const { unknown } = record;
  return {
    leads: record.leads.map((lead) => played(lead, fromS * LEAD_HZ, speed, Math.round(seconds * LEAD_HZ))),
    beats: record.beats
      .filter(({ timeS }) => timeS > bounds.start && timeS < bounds.end)
      .map(({ timeS, kind }) => ({ timeS: moved(timeS), kind })),
    spikes: record.spikes.filter((timeS) => timeS > bounds.start && timeS < bounds.end).map(moved),
    runs: spans(record.runs),
    fibrillation: spans(record.fibrillation),
    unknown: {
      beats: spans(unknown.beats),
      spikes: spans(unknown.spikes),
      runs: spans(unknown.runs),
      fibrillation: spans(unknown.fibrillation),
      pauses: spans(unknown.pauses),
    },
  };
}
