import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { Recording, RecordingDescription, RecordingSpec } from '../../shared/contract/recording.ts';
import type { Details, RecordingState } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import { blindingOf } from '../../shared/review/blind.ts';
import { historyOf } from '../../shared/review/history.ts';
import { guessedRoles, type Roles } from '../../shared/review/roles.ts';
import { keyOf } from '../../shared/review/state.ts';
import { studyCodeOf } from '../../shared/review/study-code.ts';
import { betterReading } from '../recording/clock/improvement.ts';
import { cacheDirectory } from '../recording/decoding.ts';
import { openRecording } from '../recording/open.ts';
import { openSource } from '../recording/source.ts';
import { absoluteSpec, withSourcePaths } from '../recording/spec.ts';
import { leaveBacklog } from '../store/backlog.ts';
import { allRecordings, deleteRecording, getRecording, putRecording } from '../store/recordings.ts';
import { removeFromCache } from '../video/cache/index.ts';
import { appendEvent, setValues } from './audit.ts';
import { checkReview } from './checks.ts';
import type { Context, Handlers } from './context.ts';
import { forgetAll } from './memory.ts';
import { standingOf } from './standing.ts';
import { fitsPin, pinOf } from './video-pin.ts';

/** Folders of the home that hold source files of our own making. They go when their recording does. */
const OWN_SOURCE_FOLDERS = ['demos', 'uploads'];

export async function recordingState(context: Context, recordingId: string): Promise<RecordingState> {
  const sourceStatus = await context.openRecordings.statusOf(getRecording(context.database, recordingId));
  const stored = getRecording(context.database, recordingId);
  const isEarlier = !stored.alignment && sourceStatus.every((status) => status === 'present');
  const opened = isEarlier ? await context.openRecordings.glance(stored).catch(() => null) : null;
  const { recording, events, review, analyses, reviewed } = standingOf(context, recordingId);
  const { decisions: _decisions, findingDecisions: _findings, notes: _notes, ...shown } = review;
  const { undo, redo } = historyOf(events);
  return {
    recording,
    betterReading: opened && betterReading(opened, recording, review.referenceOffsetS),
    sourceStatus,
    review: shown,
    analyses,
    reviewedIds: reviewed.map(({ id }) => id),
    flaws: checkReview(context, recordingId),
    blinding: blindingOf(events, recording, review.roles),
    lastHash: events.at(-1)?.hash ?? '',
    studyCode: studyCodeOf(recording),
    undo: undo?.summary ?? null,
    redo: redo?.summary ?? null,
  };
}

async function describe(context: Context, spec: RecordingSpec): Promise<RecordingDescription> {
  const opened = await openRecording(spec, context.openRecordings.decoding);
  await opened.close();
  return opened.description;
}

export async function addRecording(
  context: Context,
  given: RecordingSpec,
  details: Details,
  roles: Roles,
  synthetic: boolean,
  { studyCode, blind }: { studyCode?: string; blind?: boolean } = {},
): Promise<string> {
  const spec = absoluteSpec(given);
  const description = await describe(context, spec);
  const recording: Recording = {
    ...description,
    id: randomUUID(),
    spec,
    synthetic,
    studyCode,
    importedAt: new Date().toISOString(),
  };
  context.database.transaction(() => {
    putRecording(context.database, recording);
    setValues(context, recording.id, 'import', `Imported the recording${blind ? ', with the reference hidden' : ''}`, [
      ['details', details],
      ['blind', blind || null],
      ['roles', { ...guessedRoles(description.channels), ...roles }],
      ...description.sources.map(({ path, hash }, index): [string, unknown] => [keyOf.source(index), { path, hash }]),
    ]);
  })();
  context.emit({ kind: 'changed', recordingId: null });
  return recording.id;
}

function ownFolderOf(home: string, path: string): string | null {
  const [kind, folder, ...rest] = relative(home, path).split(sep);
  return OWN_SOURCE_FOLDERS.includes(kind) && rest.length > 0 ? join(home, kind, folder) : null;
}

async function removeTraces({ home, database }: Context, removed: Recording): Promise<void> {
  const kept = allRecordings(database).flatMap((recording) => recording.sources);
  for (const { kind, hash, path } of removed.sources) {
    if (kind === 'video' && !kept.some((source) => source.hash === hash))
      await removeFromCache(cacheDirectory(home), hash);
    const folder = ownFolderOf(home, path);
    if (folder && !kept.some((source) => ownFolderOf(home, source.path) === folder))
      await rm(folder, { recursive: true, force: true });
  }
}

/** A table of frame times that was named at import moves with its video. */
function optionsBeside(path: string, { options }: RecordingSpec): RecordingSpec['options'] {
  const moved = options.frameTimes && join(dirname(path), basename(options.frameTimes));
  return moved && existsSync(moved) ? { ...options, frameTimes: moved } : options;
}

export const recordingHandlers = {
  previewImport: (context, spec) => describe(context, absoluteSpec(spec)),

  importRecording: async (context, { spec, details, roles, ...options }) =>
    recordingState(context, await addRecording(context, spec, details, roles, false, options)),

  getRecording: (context, { recordingId }) => recordingState(context, recordingId),

  async deleteRecording(context, { recordingId }) {
    const recording = getRecording(context.database, recordingId);
    leaveBacklog(context.database, [recordingId]);
    await context.jobs.cancel((job) => job.recordingId === recordingId);
    await context.openRecordings.close((id) => id === recordingId);
    deleteRecording(context.database, recordingId);
    forgetAll();
    await removeTraces(context, recording);
    context.emit({ kind: 'changed', recordingId: null });
    return null;
  },

  async relinkSource(context, { recordingId, source: index, path: given }) {
    const path = resolve(given);
    const { sources, spec } = getRecording(context.database, recordingId);
    const wanted = sources[index];
    if (!wanted)
      throw new InputError({ cause: 'The recording has no such source.', remedy: 'Choose one from its list.' });
    const options = wanted.kind === 'video' ? optionsBeside(path, spec) : spec.options;
    const found = await openSource(path, wanted.kind === 'reference', options, context.openRecordings.decoding);
    const pin = found.video && pinOf(context.database, recordingId);
    const isSame = async (): Promise<boolean> => found.source.hash === wanted.hash && fitsPin(pin, found.files);
    if (!(await isSame().finally(found.close))) {
      throw new InputError({
        file: path,
        cause: `Its content differs from that of ${basename(wanted.path)} when it was imported.`,
        remedy: 'Choose the original, or import this file as a new recording.',
      });
    }
    context.database.transaction(() => {
      const recording = getRecording(context.database, recordingId);
      const paths = recording.sources.map((source, i) => (i === index ? path : source.path));
      putRecording(context.database, withSourcePaths({ ...recording, spec: { ...recording.spec, options } }, paths));
      const change = {
        key: keyOf.source(index),
        before: { path: wanted.path, hash: wanted.hash },
        after: { path, hash: wanted.hash },
      };
      appendEvent(context, recordingId, 'relink', 'Relinked a source file', [change]);
    })();
    await context.openRecordings.release(recordingId);
    return recordingState(context, recordingId);
  },
} satisfies Partial<Handlers>;
