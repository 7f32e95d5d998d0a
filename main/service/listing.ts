import { setImmediate as nextTurn } from 'node:timers/promises';
import type { RecordingRow, SignalOverview } from '../../shared/contract/review.ts';
import { NOT_LOOKED_FOR, overviewOf } from '../../shared/review/overview.ts';
import { studyCodeOf } from '../../shared/review/study-code.ts';
import { productVersion } from '../paths.ts';
import { digest } from '../store/audit-chain.ts';
import { backlogOf } from '../store/backlog.ts';
import { findOverview, putOverviews, type StoredOverview } from '../store/overviews.ts';
import { findRecording, recordingStamps } from '../store/recordings.ts';
import { checkReview } from './checks.ts';
import type { Context, Handlers } from './context.ts';
import { Memory } from './memory.ts';
import { type Standing, shownView, standingOf } from './standing.ts';

type Row = Omit<RecordingRow, 'isWaiting' | 'failure'>;

const rows = new Memory<Row>();

/** All that needs neither the check nor the findings, which are what takes time. */
function draftOf({ recording, review, analyses, shown }: Standing): Row {
  const { id, importedAt, durationS, synthetic } = recording;
  const { details, signature, decisions, findingDecisions } = review;
  const unsigned =
    decisions.length + findingDecisions.length > 0 ? 'in-review' : analyses.length > 0 ? 'analysed' : 'new';
  return {
    ...details,
    id,
    importedAt,
    durationS,
    synthetic,
    modalities: shown.map(({ modality }) => modality),
    studyCode: studyCodeOf(recording),
    status: signature ? 'signed' : unsigned,
    flaws: [],
    signals: null,
  };
}

/** Adds to `fresh` what is worth storing. */
async function signalsOf(context: Context, standing: Standing, fresh: StoredOverview[]): Promise<SignalOverview[]> {
  const { recording, events, analyses, shown } = standing;
  const key = digest([productVersion, events.at(-1)?.hash, recording.gaps, analyses.map(({ complete }) => complete)]);
  const stored = findOverview(context.database, recording.id, key);
  if (stored) return stored;
  const signals: SignalOverview[] = [];
  let isSound = true;
  for (const { modality, analysis } of shown) {
    // A damaged review must not hide the others. Opening it says what is wrong.
    const view = await shownView(context, standing, modality).catch(() => {
      isSound = false;
    });
    const state = analysis?.complete ? 'done' : analysis ? 'unfinished' : 'none';
    signals.push(
      view
        ? overviewOf(view, recording.durationS)
        : { modality, analysisId: analysis?.id, analysis: state, ...NOT_LOOKED_FOR },
    );
  }
  if (isSound) fresh.push({ recordingId: recording.id, key, signals });
  return signals;
}

/** The check is never stored: it has to see what was done to the database while we were not running. */
async function settle(context: Context, row: Row, fresh: StoredOverview[]): Promise<void> {
  const flaws = checkReview(context, row.id);
  const signals = await signalsOf(context, standingOf(context, row.id), fresh);
  Object.assign(row, { flaws, signals }, flaws.length > 0 && { status: 'check-failed' });
}

/** Newest first. Each is remembered until its review changes. */
export function draftRows(context: Context, ids?: string[]): Row[] {
  return recordingStamps(context.database)
    .filter(([id]) => ids?.includes(id) ?? true)
    .map(([id, stamp]) => rows.get(context.database, id, stamp, () => draftOf(standingOf(context, id))));
}

export async function settledRows(
  context: Context,
  listed: Row[],
  patienceMs = Number.POSITIVE_INFINITY,
): Promise<RecordingRow[]> {
  const backlog = backlogOf(context.database);
  const dueAt = Date.now() + patienceMs;
  const fresh: StoredOverview[] = [];
  for (const row of listed) {
    if (row.signals || !findRecording(context.database, row.id)) continue;
    await settle(context, row, fresh);
    if (Date.now() >= dueAt) break;
    await nextTurn();
  }
  if (fresh.length > 0) putOverviews(context.database, fresh);
  return listed.map((row) => ({
    ...row,
    isWaiting: backlog.get(row.id) === null,
    failure: backlog.get(row.id) ?? null,
  }));
}

export const listingHandlers = {
  listRecordings: (context, { patienceMs }) => settledRows(context, draftRows(context), patienceMs),
} satisfies Partial<Handlers>;
