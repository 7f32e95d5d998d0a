import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { RecordingSpec } from '../../shared/contract/recording.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { InputError } from '../../shared/errors.ts';
import { findProgram } from '../files/programs.ts';
import { OWNER_ONLY_FILE, OWNER_ONLY_FOLDER, writeWhole } from '../files/write.ts';
import { Refusal, start } from '../video/ffmpeg/process.ts';
import { DEMO_FILES } from './files.ts';
import { FRAME_COUNT, FRAME_RATE, filmFrames } from './film.ts';
import { leadTable } from './leads.ts';
import { HEIGHT, WIDTH } from './portrait.ts';
import { heartbeats, pulseOf } from './story.ts';

export { DEMO_FACE_BOX } from './portrait.ts';

interface Control {
  onProgress?(progress: number): void;
  signal?: AbortSignal;
}

const SEED = 1;
/** Both lossless. The first is several times smaller, and the second is in every build of ffmpeg. */
const CODECS = ['libx264 -qp 0 -preset ultrafast -g 100', 'ffv1'];

async function encode(path: string, codec: string, frames: Iterable<Uint8Array>, control: Control): Promise<void> {
  const input = `-f rawvideo -pix_fmt yuv420p -s ${WIDTH}x${HEIGHT} -r ${FRAME_RATE} -i pipe:0`;
  const output = `-c:v ${codec} -threads 1 -fflags +bitexact -f matroska -y`;
  const encoder = start(await findProgram('ffmpeg'), [...`${input} ${output}`.split(' '), `file:${path}`], path);
  async function* paced(): AsyncGenerator<Uint8Array> {
    let done = 0;
    for (const frame of frames) {
      if (control.signal?.aborted) return encoder.stop();
      if (done++ % FRAME_RATE === 0) control.onProgress?.(done / FRAME_COUNT);
      yield await nextTurn(frame);
    }
  }
  // A broken pipe only echoes the encoder's own failure.
  await pipeline(paced, encoder.stdin).catch(() => {});
  await encoder.finished;
  control.signal?.throwIfAborted();
}

async function writeFilm(path: string, beats: number[], control: Control): Promise<void> {
  let complaint = '';
  for (const codec of CODECS) {
    const random = seededRandom(SEED);
    try {
      return await encode(path, codec, filmFrames(pulseOf(beats, random), random), control);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      complaint = error.complaints[0];
    }
  }
  throw new InputError({
    file: path,
    cause: `ffmpeg cannot write it (${complaint}).`,
    remedy: 'Check that the disk has room.',
  });
}

/** A synthetic minute: a drawn face with a pulse, seven noisy leads and a reference, all from one heart. */
export async function writeDemo(directory: string, control: Control = {}): Promise<RecordingSpec> {
  const folder = resolve(directory);
  const [film, draft] = [join(folder, DEMO_FILES.film), join(folder, '.synthetic-face.part')];
  const random = seededRandom(SEED + 1);
  const beats = heartbeats(random);
  await mkdir(folder, { recursive: true, mode: OWNER_ONLY_FOLDER });
  try {
    await writeFile(draft, '', { mode: OWNER_ONLY_FILE });
    await writeFilm(draft, beats, control);
    await rename(draft, film);
  } finally {
    await rm(draft, { force: true });
  }
  const [leads] = await writeWhole(folder, [{ name: DEMO_FILES.leads, bytes: leadTable(beats, random) }]);
  return { files: [film, leads], options: {} };
}
