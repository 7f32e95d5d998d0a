import { EXPORT_ENDINGS } from '../../shared/contract/export-formats.ts';
import type { BeatInterval } from '../../shared/contract/variability.ts';
import { fileStemOf } from '../../shared/review/study-code.ts';
import { call } from '../service/call.ts';
import { baseName } from '../ui/format.ts';
import { closeDialog } from './app.ts';
import { chooseSavePath } from './files.ts';
import { coveredAnalyses } from './review/covered.ts';
import { seek } from './review/navigation.ts';
import { recordingOf, useReview } from './review/store.ts';
import { toast } from './toast.ts';
import { showStretch } from './viewer/navigation.ts';

/** The cursor goes to the beat that ends the interval. */
export function goToBeat({ timeS, ms }: BeatInterval): void {
  closeDialog();
  seek(timeS);
  // After the view has followed the cursor.
  queueMicrotask(() => showStretch({ start: timeS - ms / 1000, end: timeS }));
}

/** De-identified. The export dialog can add the clock times. */
export async function exportIntervals(): Promise<void> {
  const { recording, studyCode } = recordingOf();
  const name = fileStemOf({ name: '', studyCode }, false) + EXPORT_ENDINGS.intervals;
  const path = await chooseSavePath('Save: Beat intervals', name);
  if (!path) return;
  const analysisIds = coveredAnalyses(useReview.getState()).map(({ id }) => id);
  const { paths, warnings } = await call('exportReview', {
    recordingId: recording.id,
    analysisIds,
    format: 'intervals',
    path,
  });
  toast(`Saved ${baseName(paths[0])}.`, 'good');
  for (const warning of warnings) toast(warning, 'warn');
}
