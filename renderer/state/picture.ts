import { create } from 'zustand';
import type { Picture } from '../../shared/contract/recording.ts';
import type { Problem } from '../../shared/errors.ts';
import { call, coalesced, problemOf } from '../service/call.ts';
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

let loadedKey = '';

export function forgetPicture(): void {
  loadedKey = '';
  usePicture.setState({ picture: null, problem: null, gain: 1 });
}

/** Fetches the frame at the cursor. Playback drops the frames that decoding cannot keep up with. */
export const loadPicture = coalesced(async () => {
  const { gain, maxWidth } = usePicture.getState();
  const { recording, sourceStatus } = recordingOf();
  const request = { recordingId: recording.id, timeS: useReview.getState().cursorS, gain, maxWidth };
  const key = JSON.stringify([request, sourceStatus]);
  if (key === loadedKey) return;
  const loaded = await call('getPicture', request).then(
    (picture) => ({ picture, problem: null }),
    (error) => ({ picture: null, problem: problemOf(error) }),
  );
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
