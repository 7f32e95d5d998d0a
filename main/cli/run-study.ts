import { basename, dirname } from 'node:path';
import type { MarkovBand } from '../../shared/camera/published/markov-band.ts';
import { catalogue } from '../../shared/catalogue.ts';
import { type QuestionId, type StudyDesign, studyDesignSchema } from '../../shared/contract/study.ts';
import { InputError } from '../../shared/errors.ts';
import { STUDY_QUESTIONS } from '../../shared/study/questions.ts';
import { batchSettings } from '../batch/settings.ts';
import { writeWhole } from '../files/write.ts';
import { homeDirectory } from '../paths.ts';
import { decodingOptions } from '../recording/decoding.ts';
import { completeDesign } from '../study/design.ts';
import { readManifest } from '../study/manifest.ts';
import { type Part, readParts } from '../study/parts.ts';
import { publishStudy } from '../study/publish.ts';
import { runParts, type StudyOptions } from '../study/run.ts';
import { trainOnFiles } from '../study/train-markov.ts';
import { print, printJson, progressReporter, table, tell, warn } from './terminal.ts';

/** Besides these, the flags that are named like a design's fields. */
export interface StudyFlags extends Pick<StudyOptions, 'shard' | 'threads'> {
  out: string;
  json?: boolean;
  cache?: boolean;
  window?: number;
  step?: number;
  from?: number;
  to?: number;
  pause?: number;
  slow?: number;
  fast?: number;
  question?: QuestionId;
  markovBand?: MarkovBand[];
  /** The file. */
  markovMatrices?: string;
  saveAs?: string;
}

async function publish(parts: Part[], { out, json, saveAs }: StudyFlags, sources: string[]): Promise<void> {
  const { result, paths } = await publishStudy(out, parts, sources);
  warn([...result.failures.map(({ subject, problem }) => `${subject} failed. ${problem}`), ...(result.warnings ?? [])]);
  const shown = result.sections
    .filter(({ title }) => title !== 'By subject')
    .filter((section) => section.table || !section.plots);
  if (json) printJson(result);
  else
    print(
      shown
        .map((section) =>
          [section.title, ...section.notes, ...(section.table ? [table(section.table)] : [])].join('\n'),
        )
        .join('\n\n'),
    );
  for (const path of paths) tell(`Wrote ${path}`);
  if (!saveAs || !result.weights) return;
  await (await import('./library.ts')).saveWeights(saveAs, result.weights);
  tell(`Saved the weights as the method ${saveAs}`);
}

export function listQuestions({ json }: StudyFlags): void {
  if (json) printJson(STUDY_QUESTIONS);
  else
    print(
      STUDY_QUESTIONS.map(({ id, question, summary, design: { kind } }) => {
        const command = `pulsesift study ${kind}${kind === 'simulate' ? '' : ' cohort.csv'} --question ${id}`;
        return `${question}\n  ${summary}\n  ${command}`;
      }).join('\n\n'),
    );
}

/** The question's design, with the flags over it. */
function designOf(kind: StudyDesign['kind'], flags: StudyFlags): StudyDesign {
  const given = {
    ...flags,
    ...{ windowS: flags.window, stepS: flags.step, fromS: flags.from, toS: flags.to },
    ...{ pauseS: flags.pause, slowBpm: flags.slow, fastBpm: flags.fast },
    ...{ markovBands: flags.markovBand, markovMatrices: undefined },
  };
  const parsed = studyDesignSchema.safeParse({
    ...STUDY_QUESTIONS.find(({ id }) => id === flags.question)?.design,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    kind,
  });
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError({
    cause: `The option for ${String(path[0])} is not valid (${message}).`,
    remedy: 'Correct it.',
  });
}

export async function runStudy(kind: StudyDesign['kind'], manifest: string | null, flags: StudyFlags): Promise<void> {
  if (catalogue().methods.some(({ name }) => name === flags.saveAs))
    throw new InputError({ cause: `"${flags.saveAs}" is the name of a built-in method.`, remedy: 'Choose another.' });
  const settings = await batchSettings();
  const design = await completeDesign(designOf(kind, flags), settings.savedWeights, flags.markovMatrices);
  const cohort = manifest === null ? [] : await readManifest(manifest);
  const decoding = decodingOptions(homeDirectory(), settings);
  const report = progressReporter();
  const parts = await runParts(
    { design, cohort },
    {
      directory: flags.out,
      decoding: flags.cache === false ? { ...decoding, cache: null } : decoding,
      threads: flags.threads,
      shard: flags.shard,
      onProgress: (progress) => report('Working through the study', progress),
    },
  );
  if (!flags.shard)
    return publish(
      parts,
      flags,
      [
        manifest ?? [],
        flags.markovMatrices ?? [],
        ...cohort.flatMap(({ request }) => [request.files, request.reference ?? []]),
      ].flat(),
    );
  warn(parts.flatMap(({ subject, problem }) => (problem ? `${subject} failed. ${problem}` : [])));
  tell(
    `Shard ${flags.shard.index}/${flags.shard.count} is done. When all are, run: pulsesift study merge --out ${flags.out}`,
  );
}

export async function runMerge(directories: string[], flags: StudyFlags): Promise<void> {
  const parts = await Promise.all((directories.length > 0 ? directories : [flags.out]).map(readParts));
  await publish(parts.flat(), flags, []);
}

export async function runTraining(files: string[], band: MarkovBand, out: string): Promise<void> {
  const bytes = `${JSON.stringify(await trainOnFiles(files, band))}\n`;
  tell(`Wrote ${await writeWhole(dirname(out), [{ name: basename(out), bytes }], files)}`);
}
