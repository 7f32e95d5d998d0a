import type { FindingKind } from '../contract/findings.ts';
import type { KindCount, RecordingRow, SignalOverview } from '../contract/review.ts';
import { percent } from '../text/format.ts';
import { FINDING_KINDS, FINDING_NAMES, isGrave } from './finding-words.ts';

// What the window's list and the command line's both say about a recording.

/** In the order of the work. */
export const ROW_STATES = {
  'check-failed': 'Check failed',
  failed: 'Analysis failed',
  new: 'Not analysed',
  waiting: 'Waiting',
  unfinished: 'Unfinished',
  stale: 'Stale',
  analysed: 'Analysed',
  'in-review': 'In review',
  signed: 'Signed',
} as const;
export type RowState = keyof typeof ROW_STATES;

export function needsAnalysis({ status, signals }: RecordingRow): boolean {
  return status !== 'signed' && (signals?.some(({ analysis }) => analysis !== 'done') ?? false);
}

/** Null until the review has been checked. */
export function stateOf(row: RecordingRow): RowState | null {
  const { status, signals, isWaiting, failure } = row;
  if (!signals) return null;
  if (status === 'check-failed' || !needsAnalysis(row)) return status;
  if (isWaiting) return 'waiting';
  if (failure) return 'failed';
  if (status === 'new') return 'new';
  return signals.some(({ analysis }) => analysis === 'stale') ? 'stale' : 'unfinished';
}

export const standingCounts = ({ findings }: SignalOverview): KindCount[] =>
  findings.filter(({ open, confirmed }) => open + confirmed > 0);

const standingOf = ({ signals }: RecordingRow): KindCount[] => signals?.flatMap(standingCounts) ?? [];

/** Under this share of the recording, "none" would say too much. */
const MOSTLY_READ = 0.5;
const isSearched = ({ lookedFor, readableShare }: SignalOverview): boolean => lookedFor && readableShare >= MOSTLY_READ;
const isAllSearched = ({ signals }: RecordingRow): boolean => !!signals?.length && signals.every(isSearched);

interface FindingFilter {
  label: string;
  admits(row: RecordingRow): boolean;
}

const withFinding = (label: string, fits: (count: KindCount) => boolean): FindingFilter => ({
  label,
  admits: (row) => standingOf(row).some(fits),
});

export const FINDING_FILTERS = {
  any: withFinding('With findings', () => true),
  open: withFinding('With open findings', ({ open }) => open > 0),
  confirmed: withFinding('With confirmed findings', ({ confirmed }) => confirmed > 0),
  grave: withFinding('With a kind that may mean an arrest', isGrave),
  ...(Object.fromEntries(
    FINDING_KINDS.map((kind) => [kind, withFinding(FINDING_NAMES[kind], (count) => count.kind === kind)]),
  ) as Record<FindingKind, FindingFilter>),
  none: { label: 'None found, or all dismissed', admits: (row) => isAllSearched(row) && standingOf(row).length === 0 },
  unsearched: { label: 'Not looked for, or mostly unreadable', admits: (row) => !!row.signals && !isAllSearched(row) },
} satisfies Record<string, FindingFilter>;
export type FindingFilterName = keyof typeof FINDING_FILTERS;

/** Lowest for the gravest kind, and within it for the most that are open. Not knowing comes before having none. */
export function gravityOf(row: RecordingRow): number {
  const ranks = standingOf(row).map(({ kind, open }) => FINDING_KINDS.indexOf(kind) + 1 / (2 + open));
  return Math.min(...ranks, FINDING_KINDS.length + Number(isAllSearched(row)));
}

export function countText({ kind, open, confirmed }: KindCount): string {
  const parts = [confirmed > 0 && `${confirmed} confirmed`, open > 0 && `${open} open`];
  return `${FINDING_NAMES[kind]}: ${parts.filter(Boolean).join(', ')}`;
}

/** What has to be said beside the counts, or in their place. */
export function searchText(signal: SignalOverview): string {
  const { lookedFor, readableShare, findings } = signal;
  if (!lookedFor) return 'Not looked for';
  const isEmpty = standingCounts(signal).length === 0;
  if (readableShare === 0) return 'Nothing could be read';
  const read = Math.round(100 * readableShare) < 100 && `${percent(readableShare)} could be read`;
  return [isEmpty && (findings.length > 0 ? 'All dismissed' : 'None found'), read].filter(Boolean).join('; ');
}
