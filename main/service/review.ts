import type { Follow } from '../../shared/contract/api.ts';
import type { Channel, Recording } from '../../shared/contract/recording.ts';
import type { Edit, Pin, RecordingState, Review } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import { historyOf } from '../../shared/review/history.ts';
import type { Roles } from '../../shared/review/roles.ts';
import { keyOf } from '../../shared/review/state.ts';
import { goesWithReference } from '../../shared/signals/channels.ts';
import { eventsOf, getRecording } from '../store/recordings.ts';
import { appendEvent, auditTrail, setValues, unlockedReview } from './audit.ts';
import { refuseWhileBlind } from './blind.ts';
import type { Context, Handlers } from './context.ts';
import { type Effect, windowEffect } from './decisions.ts';
import { findingEffect } from './finding-decisions.ts';
import { followed } from './follow.ts';
import { recordingState } from './recordings.ts';

function checkPin({ start, end, channelIds = [] }: Pin, { durationS, channels }: Recording): void {
  if (Math.min(end, durationS) <= Math.max(start, 0))
    throw new InputError({ cause: 'This strip holds no part of the recording.', remedy: 'Pin a stretch inside it.' });
  if (!channelIds.every((id) => channels.some((channel) => channel.id === id)))
    throw new InputError({ cause: 'This recording has no such channel.', remedy: 'Pin channels from its list.' });
}

function checkRoles(recording: Recording, review: Review, roles: Roles): void {
  const isHidden = (channel: Channel, under: Roles): boolean => goesWithReference(channel, recording, under);
  if (recording.channels.some((one) => isHidden(one, review.roles) && !isHidden(one, { ...review.roles, ...roles })))
    refuseWhileBlind(review, 'Another role for this channel');
}

/** These summaries hold none of the user's own words, so that a de-identified export can keep them. */
function recordingEffect(review: Review, edit: Exclude<Edit, { analysisId: string }>): Effect {
  switch (edit.kind) {
    case 'details':
      return { summary: "Changed the recording's details", values: [['details', edit.details]] };
    case 'roles':
      return { summary: 'Changed channel roles', values: [['roles', { ...review.roles, ...edit.roles }]] };
    case 'reference-offset':
      return {
        summary: `Set the reference's offset to ${edit.offsetS} s`,
        values: [['referenceOffsetS', edit.offsetS]],
      };
    case 'blind':
      return { summary: `${edit.blind ? 'Hid' : 'Showed'} the reference`, values: [['blind', edit.blind || null]] };
    case 'put-rois': {
      const verb = edit.rois.some(({ id }) => review.rois.some((roi) => roi.id === id)) ? 'Changed' : 'Added';
      return {
        summary: `${verb} ${edit.rois.length === 1 ? 'a ROI' : `${edit.rois.length} ROIs`}`,
        values: edit.rois.map((roi) => [
          keyOf.roi(roi.id),
          { ...roi, keyframes: [...roi.keyframes].sort((a, b) => a.timeS - b.timeS) },
        ]),
      };
    }
    case 'delete-roi':
      return { summary: 'Deleted a ROI', values: [[keyOf.roi(edit.id), null]] };
    case 'put-interval':
      return { summary: 'Marked an interval', values: [[keyOf.interval(edit.interval.id), edit.interval]] };
    case 'delete-interval':
      return { summary: 'Deleted an interval', values: [[keyOf.interval(edit.id), null]] };
    case 'put-pin': {
      const isKnown = review.pins.some(({ id }) => id === edit.pin.id);
      return {
        summary: isKnown ? 'Changed a pinned strip' : 'Pinned a strip',
        values: [[keyOf.pin(edit.pin.id), edit.pin]],
      };
    }
    case 'delete-pin':
      return { summary: 'Unpinned a strip', values: [[keyOf.pin(edit.id), null]] };
  }
}

function effectOf(context: Context, recordingId: string, review: Review, edit: Edit): Effect | Promise<Effect> {
  if (edit.kind === 'decide-finding' || edit.kind === 'add-finding') return findingEffect(context, recordingId, edit);
  if (edit.kind === 'put-pin') checkPin(edit.pin, getRecording(context.database, recordingId));
  if (edit.kind === 'roles') checkRoles(getRecording(context.database, recordingId), review, edit.roles);
  return 'analysisId' in edit ? windowEffect(context, recordingId, edit) : recordingEffect(review, edit);
}

export async function applyEdit(
  context: Context,
  recordingId: string,
  edit: Edit,
  follow?: Follow,
): Promise<RecordingState> {
  const review = unlockedReview(context, recordingId);
  const { summary, values } = await effectOf(context, recordingId, review, edit);
  followed(context, recordingId, follow, () => setValues(context, recordingId, edit.kind, summary, values));
  if (edit.kind === 'details' || edit.kind === 'blind') context.emit({ kind: 'changed', recordingId: null });
  return recordingState(context, recordingId);
}

function step(
  context: Context,
  recordingId: string,
  direction: 'undo' | 'redo',
  follow?: Follow,
): Promise<RecordingState> {
  unlockedReview(context, recordingId);
  const event = historyOf(eventsOf(context.database, recordingId))[direction];
  if (event) {
    const reversed = event.changes.map(({ key, before, after }) => ({ key, before: after, after: before }));
    const [verb, changes] = direction === 'undo' ? ['Undid', reversed] : ['Redid', event.changes];
    followed(context, recordingId, follow, () =>
      appendEvent(context, recordingId, direction, `${verb}: ${event.summary}`, changes),
    );
  }
  return recordingState(context, recordingId);
}

export const reviewHandlers = {
  edit: (context, { recordingId, edit, follow }) => applyEdit(context, recordingId, edit, follow),
  undo: (context, { recordingId, follow }) => step(context, recordingId, 'undo', follow),
  redo: (context, { recordingId, follow }) => step(context, recordingId, 'redo', follow),

  getAuditTrail: (context, { recordingId }) => auditTrail(context, recordingId),
} satisfies Partial<Handlers>;
