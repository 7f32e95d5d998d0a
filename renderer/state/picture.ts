import { create } from 'zustand';
import type { Picture } from '../../shared/contract/recording.ts';
import type { Problem } from '../../shared/errors.ts';
import { call, coalesced, problemOf } from '../service/call.ts';
import { cursorAfter } from './playback.ts';
import { seek } from './review/navigation.ts';
import { recordingOf, useReview } from './review/store.ts';

interface PictureStore {
  picture: Picture | null;
  problem: Problem | null;
  gain: number;
  /** As many pixels as the screen can show of it. */
  maxWidth: number;
}

export const usePicture = create<PictureStore>(() => ({ picture: null, problem: null, gain: 1, maxWidth: 640 }));

/** A step without a video. */
const SIGNAL_STEP_S = 0.02;

const LONGEST_LEAD_MS = 2000;

let loadedKey = '';

export function forgetPicture(): void {
  loadedKey = '';
  usePicture.setState({ picture: null, problem: null, gain: 1 });
}

/** How long frames have lately taken to come in playback. */
let latencyMs = 0;

function isShowing(timeS: number): boolean {
  const { picture } = usePicture.getState();
  return picture !== null && picture.timeS <= timeS && timeS < (picture.nextS ?? Number.POSITIVE_INFINITY);
}

/**
 * Fetches the frame at the cursor. In playback that is the frame which will be due when it has come, so slow decoding
 * drops frames and does not fall behind.
 */
export const loadPicture = coalesced(async () => {
  const { gain, maxWidth } = usePicture.getState();
  const { recording, sourceStatus } = recordingOf();
  const request = { recordingId: recording.id, gain, maxWidth };
  const key = JSON.stringify([request, sourceStatus]);
  const [askedMs, expectedMs] = [performance.now(), useReview.getState().playing ? latencyMs : 0];
  const timeS = cursorAfter(expectedMs);
  if (key === loadedKey && isShowing(timeS)) return;
  const loaded = await call('getPicture', { ...request, timeS }).then(
    (picture) => ({ picture, problem: null }),
    (error) => ({ picture: null, problem: problemOf(error) }),
  );
  const tookMs = performance.now() - askedMs;
  if (useReview.getState().playing) latencyMs = Math.min(LONGEST_LEAD_MS, (latencyMs + tookMs) / 2);
  if (tookMs < expectedMs) await new Promise((resolve) => setTimeout(resolve, expectedMs - tookMs));
  if (recordingOf().recording.id !== recording.id) return;
  loadedKey = key;
  usePicture.setState(loaded);
});

export async function stepFrame(direction: 1 | -1): Promise<void> {
  useReview.setState({ playing: false });
  if (!recordingOf().recording.video) return seek(useReview.getState().cursorS + direction * SIGNAL_STEP_S);
  await loadPicture();
  const timeS = usePicture.getState().picture?.[direction > 0 ? 'nextS' : 'previousS'];
  if (typeof timeS === 'number') seek(timeS);
}
