import { basename, dirname } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { STUDY_QUESTIONS } from '../../shared/study/questions.ts';
import { EXPERIMENTS } from '../../shared/study/simulate/experiments.ts';
import { writeWhole } from '../files/write.ts';
import { getRecording } from '../store/recordings.ts';
import { readSettings } from '../store/settings.ts';
import { completeDesign } from '../study/design.ts';
import { readManifest } from '../study/manifest.ts';
import { readResult } from '../study/result-file.ts';
import { runParts } from '../study/run.ts';
import type { Member } from '../study/study.ts';
import { currentReview } from './audit.ts';
import { refuseWhileBlind } from './blind.ts';
import type { Context, Handlers } from './context.ts';
import { guardedPaths } from './guarded-paths.ts';

/** With its ROIs, roles and offset as reviewed. Its name stands for the subject, and the patient's is left out. */
function memberOf(context: Context, recordingId: string, position: number): Member {
  const recording = getRecording(context.database, recordingId);
  const review = currentReview(context, recordingId);
  const { details, rois, roles, referenceOffsetS } = review;
  refuseWhileBlind(review, `A study of ${details.name}`);
  return {
    subject: `${position + 1} ${details.name}`,
    group: '',
    roi: '',
    synthetic: recording.synthetic,
    roles,
    settled: recording,
    request: { ...recording.spec, rois, referenceOffsetS },
    async checkSources() {
      // The file's name may be the patient's, and the study's results would carry it.
      if (await context.openRecordings.find(recording)) return;
      throw new InputError({
        cause: 'A source file is missing or has changed.',
        remedy: 'Open the recording to see which.',
      });
    },
  };
}

export const studyHandlers = {
  async startStudy(context, { design: asked, manifest, recordingIds, directory, markovFile }) {
    const design = await completeDesign(asked, readSettings(context.database).savedWeights, markovFile);
    const cohort = manifest ? await readManifest(manifest) : [];
    for (const [position, id] of recordingIds.entries()) cohort.push(memberOf(context, id, position));
    if (cohort.length === 0 && design.kind !== 'simulate')
      throw new InputError({ cause: 'The study has no recordings.', remedy: 'Choose some, or a manifest.' });
    return context.jobs.start(
      { kind: 'study', label: 'Working through the study' },
      async (control): Promise<undefined> => {
        const parts = await runParts(
          { design, cohort },
          { directory, decoding: context.openRecordings.decoding, ...control },
        );
        const { publishStudy } = await import('../study/publish.ts');
        await publishStudy(directory, parts, [
          ...(await guardedPaths(context)),
          ...[manifest ?? [], markovFile ?? []].flat(),
        ]);
      },
    );
  },

  getStudy: (_context, { directory }) => readResult(directory),

  getStudyChoices: () => ({
    questions: STUDY_QUESTIONS,
    experiments: EXPERIMENTS.map(({ name, label }) => ({ name, label })),
  }),

  async saveFigure(context, { path, svg }) {
    await writeWhole(dirname(path), [{ name: basename(path), bytes: svg }], await guardedPaths(context));
    return null;
  },
} satisfies Partial<Handlers>;
