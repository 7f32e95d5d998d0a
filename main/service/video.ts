import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { writeWhole } from '../files/write.ts';
import { readRoiFile, roiFileText } from '../recording/roi-file.ts';
import { getRecording } from '../store/recordings.ts';
import type { Video } from '../video/video.ts';
import { currentReview, unlockedReview } from './audit.ts';
import type { Context, Handlers } from './context.ts';
import { guardedPaths } from './guarded-paths.ts';
import { addRecording } from './recordings.ts';
import { applyEdit } from './review.ts';

function videoOf(context: Context, recordingId: string): Promise<Video> {
  return context.openRecordings.video(getRecording(context.database, recordingId));
}

export const videoHandlers = {
  createDemo: (context) =>
    context.jobs.start({ kind: 'demo', label: 'Making the demo' }, async (control) => {
      const { writeDemo } = await import('../demo/demo.ts');
      const directory = join(context.home, 'demos', randomUUID());
      try {
        const spec = await writeDemo(directory, control);
        return { recordingId: await addRecording(context, spec, { name: 'Demo (synthetic)', patient: '' }, {}, true) };
      } catch (error) {
        await rm(directory, { recursive: true, force: true });
        throw error;
      }
    }),

  getPicture: async (context, { recordingId, timeS, maxWidth, gain }) =>
    (await videoOf(context, recordingId)).picture(timeS, maxWidth, gain),

  async suggestRois(context, { recordingId, timeS, kind }) {
    const { suggestRois } = await import('../face/suggest.ts');
    return suggestRois(await videoOf(context, recordingId), timeS, kind);
  },

  trackRois(context, { recordingId, roiIds, fromS, follow }) {
    const chosen = (): string =>
      JSON.stringify(unlockedReview(context, recordingId).rois.filter(({ id }) => roiIds.includes(id)));
    const before = chosen();
    if (before === '[]') throw new InputError({ cause: 'There is no ROI to track.', remedy: 'Draw one first.' });
    return context.jobs.start(
      { kind: 'tracking', label: 'Following the head', recordingId },
      async (control): Promise<undefined> => {
        const { trackRois } = await import('../face/track.ts');
        const rois = await trackRois(await videoOf(context, recordingId), JSON.parse(before), fromS, control);
        if (chosen() !== before)
          throw new InputError({
            cause: 'A ROI was changed while it was being tracked, and your change was kept.',
            remedy: 'Track it again.',
          });
        await applyEdit(context, recordingId, { kind: 'put-rois', rois }, follow);
      },
    );
  },

  async importRois(context, { recordingId, path, follow }) {
    const rois = await readRoiFile(path, getRecording(context.database, recordingId).video);
    if (rois.length === 0)
      throw new InputError({ file: path, cause: 'It holds no ROI.', remedy: 'Choose another file.' });
    return applyEdit(context, recordingId, { kind: 'put-rois', rois }, follow);
  },

  async exportRois(context, { recordingId, path }) {
    const bytes = roiFileText(
      currentReview(context, recordingId).rois,
      getRecording(context.database, recordingId).video,
    );
    await writeWhole(dirname(path), [{ name: basename(path), bytes }], await guardedPaths(context, recordingId));
    return null;
  },
} satisfies Partial<Handlers>;
