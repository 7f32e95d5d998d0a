import { InputError } from '../../shared/errors.ts';
import { simulationTrials } from '../../shared/study/simulate/trials.ts';
import { specOf } from '../batch/analyse-files.ts';
import { problemOf } from '../files/errors.ts';
import { workerEntry } from '../paths.ts';
import { openRecording } from '../recording/open.ts';
import { readRoiFile } from '../recording/roi-file.ts';
import type { DecodingOptions } from '../recording/source.ts';
import { digest } from '../store/audit-chain.ts';
import { Pool } from '../worker/pool.ts';
import { compareMember } from './compare-member.ts';
import { countColours } from './count-colours.ts';
import type { Workbench } from './each-window.ts';
import { blankPart, type Part, prepareParts, readPart, writePart } from './parts.ts';
import { partCount, type Study } from './study.ts';

export interface StudyOptions {
  /** Finished parts are kept here, and a later run takes them up. */
  directory: string;
  decoding: DecodingOptions;
  threads?: number;
  /** Counts from 1. */
  shard?: { index: number; count: number };
  signal?: AbortSignal;
  onProgress?(progress: number): void;
}

type Outcome = Pick<Part, 'inputKey' | 'data' | 'problem'>;

async function outcomeOf(
  { design, cohort }: Study,
  index: number,
  earlier: Part | null,
  decoding: DecodingOptions,
  bench: Workbench,
): Promise<Outcome> {
  if (design.kind === 'simulate')
    return (
      earlier ?? {
        inputKey: '',
        data: await bench.pool.run('simulate', simulationTrials(design)[index]),
        problem: null,
      }
    );
  const member = cohort[index];
  if (member.synthetic && cohort.some(({ synthetic }) => !synthetic))
    throw new InputError({
      cause: 'It is synthetic, and is not pooled with real recordings.',
      remedy: 'Give it a study of its own.',
    });
  const { rois, options, channels, referenceOffsetS } = member.request;
  await member.checkSources?.();
  const opened = await openRecording(specOf(member.request), decoding, member.settled);
  try {
    const { sources, video } = opened.description;
    const drawn = typeof rois === 'string' ? await readRoiFile(rois, video) : rois;
    const sampled = opened.video?.hashCoversAll === false ? opened.video.files : [];
    const inputKey = digest([
      sources.map(({ hash }) => hash),
      drawn,
      options,
      channels,
      referenceOffsetS,
      member.roles,
      opened.description.alignment?.streams,
      ...(await Promise.all(sampled.map((watched) => watched.wholeHash()))),
    ]);
    if (earlier?.inputKey === inputKey) return earlier;
    const data = await (design.kind === 'compare'
      ? compareMember(opened, member, design, bench)
      : countColours(opened, member, design, bench));
    await opened.confirm();
    return { inputKey, data, problem: null };
  } finally {
    await opened.close();
  }
}

/** Works the study's parts, or one shard of them. A recording that fails is noted in its part, and the rest go on. */
export async function runParts(
  study: Study,
  { directory, decoding, threads, shard, signal, onProgress }: StudyOptions,
): Promise<Part[]> {
  await prepareParts(directory);
  const waiting = [...Array(partCount(study)).keys()].filter(
    (index) => !shard || index % shard.count === shard.index - 1,
  );
  const total = waiting.length;
  const parts: Part[] = [];
  const onShare = (share: number): void => onProgress?.((parts.length + share) / total);
  const bench: Workbench = { pool: new Pool(workerEntry('study'), threads), signal, onShare };
  const work = async (): Promise<void> => {
    for (let index = waiting.shift(); index !== undefined; index = waiting.shift()) {
      signal?.throwIfAborted();
      const blank = blankPart(study, index);
      const stored = await readPart(directory, index);
      const earlier = stored?.studyKey === blank.studyKey && stored.problem === null ? stored : null;
      const outcome = await outcomeOf(study, index, earlier, decoding, bench).catch((error): Outcome => {
        signal?.throwIfAborted();
        return { inputKey: '', data: null, problem: new InputError(problemOf(error)).message };
      });
      const part = { ...blank, ...outcome };
      if (outcome !== earlier) await writePart(directory, part);
      parts.push(part);
      onShare(0);
    }
  };
  try {
    // A recording's windows fill the threads by themselves. A simulated mixture is one task.
    await Promise.all(Array.from({ length: study.design.kind === 'simulate' ? bench.pool.threads : 1 }, work));
    return parts;
  } finally {
    waiting.length = 0;
    await bench.pool.close();
  }
}
