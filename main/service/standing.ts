import { type Modality, modalitySchema } from '../../shared/contract/analysis.ts';
import type { Recording } from '../../shared/contract/recording.ts';
import type { AnalysisEntry, AnalysisView, AuditEvent, Review } from '../../shared/contract/review.ts';
import { reviewedAnalysisIds } from '../../shared/review/history.ts';
import { modalitiesOf } from '../../shared/review/roles.ts';
import { isStale } from '../../shared/review/stale.ts';
import { replay, reviewOf } from '../../shared/review/state.ts';
import { analysesOf } from '../store/analyses.ts';
import { eventsOf, getRecording } from '../store/recordings.ts';
import type { Context } from './context.ts';
import { requestedView } from './results.ts';

/** A recording's review, and which of its analyses count. */
export interface Standing {
  recording: Recording;
  events: AuditEvent[];
  review: Review;
  /** Newest first. */
  analyses: AnalysisEntry[];
  /** For each modality, the analysis that was last decided on or signed, while it is not stale. */
  reviewed: AnalysisEntry[];
  /** What it opens with, for each of its modalities: the signed analysis, else the reviewed one, else the newest, a current one before a stale one. */
  shown: { modality: Modality; analysis: AnalysisEntry | undefined }[];
}

const firstOf = (analyses: AnalysisEntry[], modality: Modality): AnalysisEntry | undefined =>
  analyses.find(({ parameters }) => parameters.modality === modality);

export function standingOf({ database }: Context, recordingId: string): Standing {
  const recording = getRecording(database, recordingId);
  const events = eventsOf(database, recordingId);
  const review = reviewOf(replay(events));
  const analyses = analysesOf(database, recordingId).map((analysis) => ({
    ...analysis,
    stale: isStale(analysis, review, recording.channels),
  }));
  const decidedOn = reviewedAnalysisIds(events).flatMap(
    (id) => analyses.find((one) => one.id === id && !one.stale) ?? [],
  );
  const reviewed = modalitySchema.options.flatMap((modality) => firstOf(decidedOn, modality) ?? []);
  const { signature } = review;
  const preferred = signature
    ? analyses.filter(({ id }) => signature.analysisIds.includes(id))
    : [...reviewed, ...analyses.filter(({ stale }) => !stale), ...analyses];
  const shown = modalitiesOf(recording, review.roles).map((modality) => ({
    modality,
    analysis: firstOf(preferred, modality),
  }));
  return { recording, events, review, analyses, reviewed, shown };
}

/** As the window shows it. Null unless the modality has a finished analysis. */
export async function shownView(
  context: Context,
  { shown }: Standing,
  modality: Modality,
): Promise<AnalysisView | null> {
  const [own, other] = [true, false].map(
    (isOwn) => shown.find((one) => (one.modality === modality) === isOwn)?.analysis,
  );
  return own?.complete ? requestedView(context, { analysisId: own.id, companionId: other?.id }) : null;
}
