import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { setTimeout as after } from 'node:timers/promises';
import type { Recording, SourceStatus } from '../../shared/contract/recording.ts';
import { InputError } from '../../shared/errors.ts';
import { knownProblem, ReadFailure } from '../files/errors.ts';
import { type OpenRecording, openRecording } from '../recording/open.ts';
import { type DecodingOptions, openSource } from '../recording/source.ts';
import type { Video } from '../video/video.ts';
import type { Context } from './context.ts';
import { completePin, fitsPin, pinOf } from './video-pin.ts';

interface Entry {
  opened: OpenRecording;
  /** Of the sources' own paths: adding a frame to a folder changes the folder's time. */
  fingerprint: string;
  /** Rejects if the video's whole hash is not the pinned one. Only one that was moved or touched has to be read for it. */
  proof: Promise<void>;
}

/** How many of a folder's thousands of frames are looked at. Whatever is read is checked as it is read. */
const WATCHED = { always: 64, forStatus: 4096, forWork: Number.POSITIVE_INFINITY };
const KEPT_OPEN = 4;
/** A proof that takes longer does not hold up opening a review. Its failure is announced when it comes. */
const STATUS_PATIENCE_MS = 2000;

const TROUBLE = {
  missing: {
    cause: 'This source file is no longer there.',
    remedy: 'Put it back, or relink it to its new place. The review is kept.',
  },
  changed: {
    cause: 'This source file has changed since it was imported.',
    remedy: 'Put back or relink the original, or import the changed file as a new recording. The review is kept.',
  },
  reordered: {
    cause: "The video's chapters have been renamed, and would no longer be joined as they were when it was imported.",
    remedy: 'Give them their old names, and relink them. The review is kept.',
  },
};

class Changed extends InputError {
  constructor(file: string) {
    super({ file, ...TROUBLE.changed });
  }
}

/** A source that cannot be read is out of reach, and not known to have changed. */
function statusAfter(isSame: Promise<boolean>, patienceMs?: number): Promise<SourceStatus> {
  const status = isSame.then(
    (same): SourceStatus => (same ? 'present' : 'changed'),
    (error): SourceStatus => (error instanceof Changed ? 'changed' : 'missing'),
  );
  return patienceMs ? Promise.race([status, after<SourceStatus>(patienceMs, 'present', { ref: false })]) : status;
}

async function fingerprintOf({ description }: OpenRecording): Promise<string> {
  const stats = await Promise.all(description.sources.map(({ path }) => stat(path).catch(() => null)));
  return stats.map((file) => file && `${file.size} ${file.mtimeMs} ${file.ctimeMs}`).join();
}

async function isCurrent({ opened, fingerprint }: Entry, watched: number): Promise<boolean> {
  const isTouched = opened.files.some(({ stamps }) => stamps.touched(stamps.paths.slice(0, watched)));
  return !isTouched && fingerprint === (await fingerprintOf(opened));
}

/** A path that came in a review bundle is a bare name, and is never opened before the user relinks it. */
const isPresent = (path: string): boolean => isAbsolute(path) && existsSync(path);

const nullIfKnown = (error: unknown): Promise<null> | null => (knownProblem(error) ? null : Promise.reject(error));

/** An earlier version read slow motion as it plays. Such a recording's ROIs, windows and decisions lie on that clock. */
async function openOnStoredClock(recording: Recording, decoding: DecodingOptions): Promise<OpenRecording> {
  const { spec, video } = recording;
  const opened = await openRecording(spec, decoding, recording);
  if (!video || !opened.video || Math.abs(Math.log(opened.video.info.frameRate / video.frameRate)) < 0.1) return opened;
  await opened.close();
  return openRecording({ ...spec, options: { ...spec.options, frameRate: video.frameRate } }, decoding, recording);
}

/** Keeps the files of recently used recordings open, and never hands out data that differ from what was imported. */
export class OpenRecordings {
  readonly #entries = new Map<string, Promise<Entry>>();
  /** No longer handed out, but a job may still read them, and is to meet their trouble itself. */
  readonly #retired = new Map<Promise<Entry>, string>();
  readonly #decoding: () => DecodingOptions;
  readonly #context: () => Pick<Context, 'database' | 'jobs' | 'emit'>;

  constructor(decoding: () => DecodingOptions, context: () => Pick<Context, 'database' | 'jobs' | 'emit'>) {
    this.#decoding = decoding;
    this.#context = context;
  }

  get decoding(): DecodingOptions {
    return this.#decoding();
  }

  get(recording: Recording): Promise<OpenRecording> {
    return this.#proven(recording, WATCHED.always);
  }

  /** Looks at every one of its files first. */
  forWork(recording: Recording): Promise<OpenRecording> {
    return this.#proven(recording, WATCHED.forWork);
  }

  /** Waits for no proof, so it serves only for what the sampled hash settles: sizes, lengths, a picture to look at. */
  async glance(recording: Recording): Promise<OpenRecording> {
    const { opened, proof } = await this.#entry(recording, WATCHED.always);
    await Promise.race([proof, undefined]);
    return opened;
  }

  async video(recording: Recording): Promise<Video> {
    const { video } = await this.glance(recording);
    if (!video) throw new InputError({ cause: 'This recording has no video.', remedy: 'Open one that has.' });
    return video;
  }

  /** Null where the files cannot be had: stored results stay readable without them. */
  find(recording: Recording): Promise<OpenRecording | null> {
    return this.get(recording).catch(nullIfKnown);
  }

  /** Throws if any source has changed. Null if it has no video, or a source is out of reach. */
  async unchangedVideo(recording: Recording): Promise<Video | null> {
    const opened = await this.forWork(recording).catch(nullIfKnown);
    if (opened) return opened.video;
    const changed = recording.sources[(await this.#statusOfEach(recording)).indexOf('changed')];
    if (changed) throw new Changed(changed.path);
    return null;
  }

  async statusOf(recording: Recording): Promise<SourceStatus[]> {
    const entry = await this.#entry(recording, WATCHED.forStatus).catch(nullIfKnown);
    if (!entry) return this.#statusOfEach(recording, STATUS_PATIENCE_MS);
    const ofVideo = await statusAfter(
      entry.proof.then(() => true),
      STATUS_PATIENCE_MS,
    );
    // Only the chapter that is at fault is to be relinked.
    if (ofVideo !== 'present' && recording.video?.chapterStartsS)
      return this.#statusOfEach(recording, STATUS_PATIENCE_MS);
    return recording.sources.map(({ kind }) => (kind === 'video' ? ofVideo : 'present'));
  }

  /** Its files are opened anew for the next use. A running job keeps those that it has. */
  async release(recordingId: string): Promise<void> {
    const pending = this.#entries.get(recordingId);
    this.#entries.delete(recordingId);
    if (pending) this.#retired.set(pending, recordingId);
    await this.#closeRetired((id) => !this.#isBusy(id));
  }

  async close(matches: (recordingId: string) => boolean = () => true): Promise<void> {
    for (const [id, pending] of [...this.#entries].filter(([id]) => matches(id))) {
      this.#entries.delete(id);
      this.#retired.set(pending, id);
    }
    await this.#closeRetired((id) => matches(id) || !this.#isBusy(id));
  }

  closeIdle(): Promise<void> {
    return this.close((id) => !this.#isBusy(id));
  }

  #isBusy(recordingId: string): boolean {
    const { jobs } = this.#context();
    return jobs.list().some((job) => job.recordingId === recordingId);
  }

  async #closeRetired(matches: (recordingId: string) => boolean): Promise<void> {
    for (const [pending] of [...this.#retired].filter(([, id]) => matches(id))) {
      this.#retired.delete(pending);
      await (await pending.catch(() => null))?.opened.close();
    }
  }

  #closeOldest(): Promise<void> {
    const oldest = [...this.#entries.keys()].slice(0, -KEPT_OPEN);
    return this.close((id) => oldest.includes(id) && !this.#isBusy(id));
  }

  async #proven(recording: Recording, watched: number): Promise<OpenRecording> {
    const { opened, proof } = await this.#entry(recording, watched);
    await proof;
    return opened;
  }

  async #entry(recording: Recording, watched: number): Promise<Entry> {
    const known = this.#entries.get(recording.id);
    const pending = known ?? this.#open(recording);
    this.#entries.delete(recording.id);
    this.#entries.set(recording.id, pending);
    const isHeld = (): boolean => this.#entries.get(recording.id) === pending;
    const entry = await pending.catch((error) => {
      if (isHeld()) this.#entries.delete(recording.id);
      throw error;
    });
    if (!known) {
      // A proof that could not be finished is tried again.
      entry.proof.catch((error) => (error instanceof Changed || !isHeld() ? undefined : this.release(recording.id)));
      await this.#closeOldest();
    }
    if (!known || (await isCurrent(entry, watched))) return entry;
    if (isHeld()) await this.release(recording.id);
    return this.#entry(recording, watched);
  }

  async #open(recording: Recording): Promise<Entry> {
    const { sources } = recording;
    const missing = sources.find(({ path }) => !isPresent(path));
    if (missing) throw new InputError({ file: missing.path, ...TROUBLE.missing });
    const opened = await openOnStoredClock(recording, this.decoding);
    const changed = sources.find(({ hash }, i) => hash !== opened.description.sources[i].hash);
    if (changed) {
      await opened.close();
      throw new Changed(changed.path);
    }
    if (`${recording.video?.chapterStartsS}` !== `${opened.video?.info.chapterStartsS}`) {
      await opened.close();
      throw new InputError(TROUBLE.reordered);
    }
    const fingerprint = await fingerprintOf(opened);
    return { opened, fingerprint, proof: opened.video ? this.#prove(recording, opened.video) : Promise.resolve() };
  }

  async #prove({ id: recordingId, sources }: Recording, video: Video): Promise<void> {
    const database = (): Context['database'] => this.#context().database;
    const pin = pinOf(database(), recordingId);
    for (const [i, { path }] of sources.filter(({ kind }) => kind === 'video').entries()) {
      if (await fitsPin(pin, video.chapters[i].source.files)) continue;
      this.#context().emit({ kind: 'changed', recordingId });
      throw new Changed(path);
    }
    // Whoever needs the hashes asks again, and is told what went wrong.
    const pinned = completePin(database, recordingId, video).catch(() => {});
    if (video.files.every((watched) => watched.areQuickToHash)) await pinned;
  }

  #statusOfEach({ id, sources, spec }: Recording, patienceMs?: number): Promise<SourceStatus[]> {
    return Promise.all(
      sources.map(async ({ path, kind, hash }): Promise<SourceStatus> => {
        if (!isPresent(path)) return 'missing';
        try {
          const { source, video, close } = await openSource(path, kind === 'reference', spec.options, this.decoding);
          const fits = async (): Promise<boolean> =>
            source.hash === hash && (!video || fitsPin(pinOf(this.#context().database, id), video.files));
          return await statusAfter(fits(), patienceMs).finally(close);
        } catch (error) {
          return error instanceof ReadFailure ? 'missing' : 'changed';
        }
      }),
    );
  }
}
