import type { Estimate, ReasonCode } from '../contract/analysis.ts';
import type { Trace } from '../contract/time.ts';
import type { EcgWindow, WindowOutcome } from '../window.ts';
import { isDead, leadWarnings, type MendedLead, mendLead, type Run } from './leads.ts';

export type Verdict = Pick<Estimate, 'confidence' | 'reasonCode' | 'reason'>;

export function withheld(reasonCode: ReasonCode, reason: string): Verdict {
  return { confidence: 'withheld', reasonCode, reason };
}

export const DATA_GAP = withheld('gap', 'Part of this window has no data in any lead.');
export const LEADS_OFF = withheld('lead-off', 'Every lead is off, flat or saturated.');
export const EITHER = 'The cause may be the signal or the heart: look at the leads.';
export const NO_BEATS = withheld('no-pulse', `No heartbeat was found. ${EITHER}`);

/** The samples of the window itself, without its context. */
export function spanRun({ start, end, firstSampleS, fs, sampleCount }: Omit<EcgWindow, 'leads' | 'modality'>): Run {
  const indexAt = (timeS: number): number =>
    Math.max(0, Math.min(sampleCount, Math.round((timeS - firstSampleS) * fs)));
  return { from: indexAt(start), to: indexAt(end) };
}

/** The window without its context. */
export function spanOnly(window: EcgWindow): EcgWindow {
  const { from, to } = spanRun(window);
  const leads = window.leads.map((lead) => ({ ...lead, samples: lead.samples.subarray(from, to) }));
  return { ...window, leads, firstSampleS: window.firstSampleS + from / window.fs, sampleCount: to - from };
}

export interface NamedLead extends MendedLead {
  name: string;
  unit: string;
}

/** Every lead, mended; those that are alive within the span; and what the reviewer should know about them. */
export function inspectLeads(window: EcgWindow): { all: NamedLead[]; live: NamedLead[]; warnings: string[] } {
  const range = spanRun(window);
  const all = window.leads.map(({ name, unit, samples }) => ({ name, unit, ...mendLead(samples, window.fs) }));
  return {
    all,
    live: all.filter((lead) => !isDead(lead, range)),
    warnings: all.flatMap((lead) => leadWarnings(lead.name, lead, range)),
  };
}

/** To a tenth of a millisecond, which keeps stored and printed beats short. */
export function onClock(timesS: readonly number[], originS: number): number[] {
  return timesS.map((timeS) => Math.round((originS + timeS) * 1e4) / 1e4);
}

export function traceOf(window: EcgWindow, name: string, unit: string, samples: Float64Array): Trace {
  return { name, unit, startS: window.start, fs: window.fs, samples: new Float32Array(samples) };
}

export function inputTraces(window: EcgWindow): Trace[] {
  return spanOnly(window).leads.map(({ name, unit, samples }) => traceOf(window, name, unit, samples));
}

/** For a window that has nothing to analyse. */
export function emptyOutcome(window: EcgWindow, verdict: Verdict, warnings: string[]): WindowOutcome {
  const { start, end, fs } = window;
  const nothing = { heartRate: null, snr: null, beats: [], component: null, selectorsDisagree: false };
  return {
    estimate: { start, end, ...nothing, ...verdict, warnings },
    evidence: null,
    carry: null,
    waveform: null,
    explain: () => ({ fs, inputs: inputTraces(window), components: [], picks: {}, why: verdict.reason ?? '' }),
    backProject: () => [],
    reliability: () => ({}),
  };
}
