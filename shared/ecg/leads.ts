import { median } from '../dsp/statistics.ts';
import { MAX_BRIDGED_S } from '../limits.ts';

/** Sample indices; `to` is excluded. */
export interface Run {
  from: number;
  to: number;
}

export interface MendedLead {
  /** Finite throughout: missing stretches are drawn as straight lines. */
  samples: Float64Array;
  /** Missing stretches too long to bridge. */
  gaps: Run[];
  /** Where the lead holds one value: it is off, or the amplifier is at its limit. */
  flats: Run[];
}

const FLAT_S = 0.5;
/** A noise-free simulator rests on its baseline between beats, often and for less than this. */
const RESTING_S = 2;
const RESTING_RUNS = 4;

function missingRuns(samples: Float64Array): Run[] {
  const runs: Run[] = [];
  for (let i = 0; i < samples.length; i++) {
    const from = i;
    while (i < samples.length && !Number.isFinite(samples[i])) i++;
    if (i > from) runs.push({ from, to: i });
  }
  return runs;
}

function flatRuns(samples: Float64Array, fs: number): Run[] {
  const runs: Run[] = [];
  for (let i = 0; i < samples.length; i++) {
    const from = i;
    while (i < samples.length && samples[i] === samples[i > 0 ? i - 1 : 1]) i++;
    if (i - from >= FLAT_S * fs) runs.push({ from, to: i });
  }
  if (runs.length < RESTING_RUNS) return runs;
  const baseline = median(samples.filter(Number.isFinite));
  return runs.filter(({ from, to }) => samples[from] !== baseline || to - from > RESTING_S * fs);
}

export function mendLead(raw: Float64Array, fs: number): MendedLead {
  const missing = missingRuns(raw);
  const samples = missing.length > 0 ? raw.slice() : raw;
  for (const { from, to } of missing) {
    const before = raw[from - 1] ?? raw[to] ?? 0;
    const after = raw[to] ?? before;
    for (let i = from; i < to; i++) samples[i] = before + ((after - before) * (i - from + 1)) / (to - from + 1);
  }
  return { samples, gaps: missing.filter(({ from, to }) => to - from > MAX_BRIDGED_S * fs), flats: flatRuns(raw, fs) };
}

/** `length` samples at `maskHz`: 1 where the lead says nothing, and for `marginS` around. */
export function blindMask(
  { gaps, flats }: MendedLead,
  fs: number,
  maskHz: number,
  length: number,
  marginS: number,
): Uint8Array {
  const mask = new Uint8Array(length);
  const indexAt = (timeS: number): number => Math.max(0, Math.round(timeS * maskHz));
  for (const { from, to } of [...gaps, ...flats])
    mask.fill(1, indexAt(from / fs - marginS), indexAt(to / fs + marginS));
  return mask;
}

/** The share of `range` that the runs cover. */
export function coveredShare(runs: Run[], range: Run): number {
  const overlap = ({ from, to }: Run): number => Math.max(0, Math.min(to, range.to) - Math.max(from, range.from));
  return runs.reduce((total, run) => total + overlap(run), 0) / (range.to - range.from);
}

/** A lead with less than a tenth of its samples left carries nothing to work on. */
export function isDead({ gaps, flats }: MendedLead, range: Run): boolean {
  return coveredShare([...gaps, ...flats], range) > 0.9;
}

/** What is wrong with the lead inside `range`, for the window's warnings. */
export function leadWarnings(name: string, lead: MendedLead, range: Run): string[] {
  const faults: [Run[], string][] = [
    [lead.gaps, 'has no data'],
    [lead.flats, 'is flat or saturated'],
  ];
  return faults.flatMap(([runs, fault]) => {
    const share = coveredShare(runs, range);
    return share > 0 ? `Lead ${name} ${fault} for ${Math.ceil(100 * share)}% of the window.` : [];
  });
}
