import { overlaps } from '../../shared/beats/spans.ts';
import type { Review } from '../../shared/contract/review.ts';
import type { ChosenPiece, Samples } from '../../shared/contract/signals.ts';
import { InputError } from '../../shared/errors.ts';
import { reviewWindows } from '../../shared/review/windows.ts';
import { goesWithReference, isLead } from '../../shared/signals/channels.ts';
import { NO_FILTERS } from '../../shared/signals/display-filters.ts';
import { reduced } from '../../shared/signals/envelope.ts';
import type { OpenChannel } from '../recording/channel.ts';
import { readForDisplay, readLevels } from '../recording/display.ts';
import type { OpenRecording } from '../recording/open.ts';
import { windowSpan } from '../recording/windows.ts';
import { findWindow, getAnalysis } from '../store/analyses.ts';
import { getRecording } from '../store/recordings.ts';
import { currentReview } from './audit.ts';
import { refuseWhileBlind } from './blind.ts';
import type { Context, Handlers } from './context.ts';
import { NO_REFERENCE, waveformOf } from './results.ts';

// What the signal viewer draws.

const LEAST_BINS_OF_A_WINDOW = 8;

async function open(context: Context, recordingId: string): Promise<{ opened: OpenRecording; review: Review }> {
  const opened = await context.openRecordings.glance(getRecording(context.database, recordingId));
  return { opened, review: currentReview(context, recordingId) };
}

/** On the clock that the reviewer sees. */
function shownChannel({ channels, description }: OpenRecording, review: Review, id: string): OpenChannel {
  const channel = channels.find((one) => one.id === id);
  if (!channel) throw new InputError({ cause: `This recording has no channel ${id}.`, remedy: 'Choose another.' });
  if (!goesWithReference(channel, description, review.roles)) return channel;
  refuseWhileBlind(review, 'This channel');
  return { ...channel, start: channel.start + review.referenceOffsetS };
}

export const signalHandlers = {
  async getSignals(context, { recordingId, channelIds, span, bins, filters }) {
    const { opened, review } = await open(context, recordingId);
    const channels: Samples[] = [];
    for (const channel of channelIds.map((id) => shownChannel(opened, review, id)))
      channels.push(await readForDisplay(channel, span, bins, isLead(channel, review.roles) ? filters : NO_FILTERS));
    const referenceBeats: number[] = [];
    for (const ownS of (!review.blind && opened.annotatedBeats) || []) {
      const beatS = ownS + review.referenceOffsetS;
      if (beatS >= span.start && beatS < span.end) referenceBeats.push(beatS);
    }
    return { channels, referenceBeats: referenceBeats.length > bins ? [] : referenceBeats };
  },

  async getChannelLevels(context, { recordingId, channelIds }) {
    const { opened, review } = await open(context, recordingId);
    const levels = [];
    for (const id of channelIds) levels.push(await readLevels(shownChannel(opened, review, id)));
    return levels;
  },

  getChosenSignal(context, { analysisId, span, bins }) {
    const analysis = getAnalysis(context.database, analysisId);
    const { fromS, stepS, windowS } = analysis.parameters;
    // Of overlapping windows, only as many as leave no hole.
    const stride = Math.max(1, Math.floor(windowS / stepS + 1e-9));
    const first = stride * Math.max(0, Math.floor((span.start - windowS - fromS) / stepS / stride));
    const indices: number[] = [];
    for (let index = first; index < analysis.windowCount && fromS + index * stepS < span.end; index += stride)
      if (overlaps(windowSpan(analysis.parameters, index), span)) indices.push(index);
    if (indices.length * LEAST_BINS_OF_A_WINDOW > bins) return [];
    const stored = indices.flatMap((index) => findWindow(context.database, analysisId, index) ?? []);
    const unscored = stored.map((window) => ({ ...window, reference: NO_REFERENCE }));
    const binsEach = Math.min(bins, Math.ceil((bins * windowS) / (span.end - span.start)));
    return reviewWindows(analysis, unscored, currentReview(context, analysis.recordingId)).flatMap(
      (window): ChosenPiece[] => {
        const { start, end, final } = window;
        const waveform = waveformOf(context, analysisId, window);
        if (!waveform) return [];
        const trace = reduced(waveform, binsEach);
        return [{ start, end, trace, hasRate: final.heartRate !== null, beats: final.beats }];
      },
    );
  },
} satisfies Partial<Handlers>;
