import { create } from 'zustand';

interface TraceStore {
  /** Whether the inputs are overlaid with their back projection. */
  cleaned: boolean;
  /** Edited beats on their way to the service, so that quick edits build on each other. */
  unsavedBeats: { windowIndex: number; beats: number[] } | null;
}

export const useTraces = create<TraceStore>(() => ({ cleaned: false, unsavedBeats: null }));

export function toggleCleaned(): void {
  useTraces.setState(({ cleaned }) => ({ cleaned: !cleaned }));
}
