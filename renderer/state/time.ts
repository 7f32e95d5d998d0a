import type { Settings } from '../../shared/contract/api.ts';
import type { RecordingDescription } from '../../shared/contract/recording.ts';
import { type TimeWriter, timeWriter } from '../../shared/time/display.ts';
import { updateSettings, useApp } from './app.ts';
import { recordingOf, useReview } from './review/store.ts';

const writers = new WeakMap<RecordingDescription, Record<Settings['timeDisplay'], TimeWriter>>();

/** The same object each time, so that what is drawn with it is not drawn again. */
function writerOf(recording: RecordingDescription, settings: Settings | null): TimeWriter {
  const both = writers.get(recording) ?? {
    elapsed: timeWriter(recording, 'elapsed'),
    clock: timeWriter(recording, 'clock'),
  };
  writers.set(recording, both);
  return both[settings?.timeDisplay ?? 'elapsed'];
}

/** For a recording that is not the open one, such as one that is about to be imported. */
export function useTimesOf(recording: RecordingDescription): TimeWriter {
  return useApp(({ settings }) => writerOf(recording, settings));
}

/** Writes and reads the open recording's times, as the settings say. */
export function useTimes(): TimeWriter {
  return useTimesOf(useReview((store) => recordingOf(store).recording));
}

/** The same outside a component. */
export function currentTimes(): TimeWriter {
  return writerOf(recordingOf().recording, useApp.getState().settings);
}

export function toggleTimeDisplay(): Promise<void> {
  return updateSettings({ timeDisplay: currentTimes().isClock ? 'elapsed' : 'clock' });
}
