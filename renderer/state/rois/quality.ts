import { create } from 'zustand';
import { QUALITY_CONTEXT_S, type Roi, type RoiQuality } from '../../../shared/contract/roi.ts';
import { roisKey } from '../../../shared/review/stale.ts';
import { courseWithin } from '../../../shared/roi/keyframes.ts';
import { call, coalesced } from '../../service/call.ts';
import { recordingOf, useReview } from '../review/store.ts';
import { windowSpan } from '../review/windows.ts';

// How well each ROI on the picture shows the pulse around the current window.

export interface Graded extends RoiQuality {
  approximate: boolean;
  /** Of the window that it is for. */
  startS: number;
  /** Stands for all that it depends on. */
  key: string;
}

/** Frames are read in whole seconds, and a little beyond the context. */
const REACH_S = QUALITY_CONTEXT_S + 3;

const useGrades = create<Record<string, Graded | undefined>>(() => ({}));

/** Undefined until it is known for the current window. */
export function useQuality(id: string): Graded | undefined {
  const startS = useReview((store) => windowSpan(store).start);
  return useGrades((grades) => (grades[id]?.startS === startS ? grades[id] : undefined));
}

let onPicture: Roi[] = [];

/** Asks only for those that changed or are approximate, since one approximate ROI makes all of a request so. */
const grade = coalesced(async () => {
  const store = useReview.getState();
  const [recordingId, span] = [recordingOf(store).recording.id, windowSpan(store)];
  // A tracked ROI has thousands of keyframes, which a drag must not send with every move.
  const reach = { start: span.start - REACH_S, end: span.end + REACH_S };
  const rois = onPicture.map((roi) => ({ ...roi, ...courseWithin(roi, reach) }));
  const exclusions = rois.filter(({ role }) => role === 'exclusion');
  const keyOf = (roi: Roi): string => JSON.stringify([recordingId, span, roisKey([roi, ...exclusions])]);
  const known = useGrades.getState();
  const due = rois.filter(
    (roi) => roi.role !== 'exclusion' && (known[roi.id]?.key !== keyOf(roi) || known[roi.id]?.approximate),
  );
  // What keeps the video from being read is reported with the window.
  const answer =
    due.length > 0
      ? await call('gradeRois', { recordingId, span, rois: [...due, ...exclusions] }).catch(() => null)
      : null;
  const gradeOf = (roi: Roi): Graded | undefined => {
    if (!due.includes(roi)) return roi.role === 'exclusion' ? undefined : known[roi.id];
    return answer
      ? { ...answer.qualities[roi.id], approximate: answer.approximate, startS: span.start, key: keyOf(roi) }
      : undefined;
  };
  useGrades.setState(Object.fromEntries(rois.map((roi) => [roi.id, gradeOf(roi)])), true);
});

/** One request at a time, and then one for the latest shapes. */
export function gradeRois(rois: Roi[]): void {
  onPicture = rois;
  void grade();
}
