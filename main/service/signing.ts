import type { Analysis } from '../../shared/contract/analysis.ts';
import type { Review, Signature } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import { isStale } from '../../shared/review/stale.ts';
import { keyOf } from '../../shared/review/state.ts';
import { EARLIER_FLAWS } from '../signature/check.ts';
import { encodeContent } from '../signature/content.ts';
import { resultsDigest, sealOf } from '../signature/seal.ts';
import { getAnalysis, windowsOf } from '../store/analyses.ts';
import { getRecording, lastEvent } from '../store/recordings.ts';
import { readSettings } from '../store/settings.ts';
import { insertSignedVersion } from '../store/signed-versions.ts';
import { storedReview } from '../store/stored-review.ts';
import { currentReview, setValues, stampNow, unlockedReview } from './audit.ts';
import { checkReview } from './checks.ts';
import type { Context, Handlers } from './context.ts';
import { recordingState } from './recordings.ts';
import { presentContent } from './report-data.ts';
import { wholeHashes } from './whole-hashes.ts';

function refuse(cause: string, remedy: string): never {
  throw new InputError({ cause, remedy });
}

function checkSignable(context: Context, recordingId: string, review: Review, analyses: Analysis[]): void {
  const { channels } = getRecording(context.database, recordingId);
  const flaws = checkReview(context, recordingId);
  if (flaws.length > 0)
    refuse(
      `The check of this review failed, so it cannot be signed. ${flaws.join(' ')}`,
      'Restore a sound backup, or import the recording again.',
    );
  if (!readSettings(context.database).reviewer.trim())
    refuse('A signature needs a name.', "Enter the reviewer's name first.");
  if (
    analyses.some((analysis) => analysis.recordingId !== recordingId) ||
    new Set(analyses.map(({ parameters }) => parameters.modality)).size < analyses.length
  ) {
    refuse('A signature covers at most one camera and one ECG analysis of its own recording.', 'Choose those.');
  }
  if (analyses.some(({ complete }) => !complete))
    refuse('The analysis has not finished.', 'Let it finish, or resume it, before signing.');
  if (analyses.some((analysis) => isStale(analysis, review, channels))) {
    refuse(
      'The ROIs or channel roles have changed since this analysis.',
      'Analyse again, or undo the change, before signing.',
    );
  }
}

export const signingHandlers = {
  async sign(context, { recordingId, analysisIds, statement, lastHash }) {
    const review = unlockedReview(context, recordingId);
    const analyses = analysisIds
      .map((id) => getAnalysis(context.database, id))
      .sort((a, b) => a.parameters.modality.localeCompare(b.parameters.modality));
    const seenHash = lastHash ?? lastEvent(context.database, recordingId)?.hash;
    checkSignable(context, recordingId, review, analyses);
    const { reviewer } = stampNow(context);
    const hashes = await wholeHashes(context, recordingId, analysisIds);
    // Signing ends a blind review: what is signed holds the comparison that the decisions were made without.
    const shown = await presentContent(context, recordingId, { ...review, blind: false }, analyses);

    const { database } = context;
    if (lastEvent(database, recordingId)?.hash !== seenHash)
      refuse('The review has changed since it was shown for signing.', 'Look at it again, and then sign.');
    const { version } = review;
    const unsealed: Signature = { ...stampNow(context), reviewer, version, analysisIds, statement };
    const content = encodeContent({ ...shown, review: { ...review, signature: unsealed }, wholeHashes: hashes });
    database.transaction(() => {
      insertSignedVersion(database, recordingId, { version, content });
      setValues(context, recordingId, 'sign', `Signed version ${version}`, [
        ['signature', { ...unsealed, seal: sealOf(storedReview(database, recordingId), analysisIds, content) }],
        ['blind', null],
        ...analysisIds.map((id): [string, unknown] => [keyOf.results(id), resultsDigest(windowsOf(database, id))]),
      ]);
    })();
    return recordingState(context, recordingId);
  },

  reopen(context, { recordingId, reason }) {
    const { signature, version } = currentReview(context, recordingId);
    if (!signature) refuse('This review is not signed.', 'It can be changed as it is.');
    // The seal is no longer checked from here on, and reopening must not wash out what it showed.
    const flaws = checkReview(context, recordingId);
    setValues(context, recordingId, 'reopen', `Reopened as version ${version + 1}: ${reason}`, [
      ['signature', null],
      ['version', version + 1],
      [EARLIER_FLAWS, flaws.length > 0 ? flaws : null],
    ]);
    return recordingState(context, recordingId);
  },
} satisfies Partial<Handlers>;
