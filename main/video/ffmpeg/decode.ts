import { arrayBuffer } from 'node:stream/consumers';
import type { Input } from './input.ts';
import { directPipe, type Fill, fillFromStream } from './output.ts';
import { VIDEO_STREAM } from './probe.ts';
import { Refusal, type Running, start } from './process.ts';

export interface DecodeJob {
  ffmpeg: string;
  file: string;
  input: Input;
  /** The filters that turn the frame upright. */
  turn: string[];
  pixelFormat: string;
  width: number;
  height: number;
  frameBytes: number;
  /** On the container's clock. Decoding starts at a key frame near it. */
  seekS?: number;
  /** Earlier frames are decoded but not delivered. */
  fromTick?: number;
  maxFrames?: number;
  /** Left out, ffmpeg uses every core. */
  threads?: number;
  /** Input that ffmpeg turns down ends the frames, and is no error. */
  mayRefuse?: boolean;
  signal?: AbortSignal;
}

export interface DecodedFrame<Bytes = Uint8Array> {
  /** In the stream's time base. */
  tick: number;
  /** Null before `fromTick`. Overwritten by the next frame. */
  bytes: Bytes | null;
}

export interface OneFrame {
  tick: number;
  bytes: Uint8Array;
}

/**
 * Raw frames carry no times, so the filter that selects them prints each one's; `showinfo` would read every pixel.
 * It prints at the level of errors (16), where no other text can break into its lines.
 */
const PRINT_TICK = 'print(pts\\,16)';
export const selectFrom = (fromTick?: number): string =>
  fromTick === undefined ? `select=1+0*${PRINT_TICK}` : `select=gte(${PRINT_TICK}\\,${fromTick})`;

/** Programs so new that they know `-vsync` only by its later name. */
const knowsOnlyFpsMode = new Set<string>();

/** For the scaler, where a stream changes its size or format on the way. */
export const SAME_PIXELS = 'neighbor+accurate_rnd+full_chroma_int';

export function decoderArguments({ seekS, threads, input }: Pick<DecodeJob, 'seekS' | 'threads' | 'input'>): string[] {
  return [
    ...['-nostdin', '-nostats', '-copyts', '-noautorotate'],
    ...(seekS === undefined ? [] : ['-noaccurate_seek', '-seek_timestamp', '1', '-ss', seekS.toFixed(6)]),
    ...(threads ? ['-threads', String(threads), '-filter_threads', String(threads)] : []),
    ...input.args,
  ];
}

/** Keeps ffmpeg from repeating or dropping frames. */
export function timingArguments({ ffmpeg }: Pick<DecodeJob, 'ffmpeg'>): string[] {
  return [knowsOnlyFpsMode.has(ffmpeg) ? '-fps_mode' : '-vsync', 'passthrough'];
}

function argumentsFor(job: DecodeJob): string[] {
  return [
    ...decoderArguments(job),
    ...['-map', `0:${VIDEO_STREAM}`, '-vf', [selectFrom(job.fromTick), ...job.turn].join(), ...timingArguments(job)],
    ...(job.maxFrames ? ['-frames:v', String(job.maxFrames)] : []),
    // The scaler cannot write a mosaic, even unchanged.
    ...(job.pixelFormat.startsWith('bayer') ? [] : ['-s', `${job.width}x${job.height}`]),
    ...['-sws_flags', SAME_PIXELS],
    ...['-pix_fmt', job.pixelFormat, '-threads', '1', '-f', 'rawvideo', 'pipe:1'],
  ];
}

/** Starts ffmpeg with its output going into `buffer`. It runs until `stop`, or until the job is cancelled. */
async function startDecoder(
  job: DecodeJob,
  args: string[],
  buffer: Uint8Array,
  onNumber: (printed: number) => void,
): Promise<Pick<Running, 'logEnded' | 'finished' | 'stop'> & { fill: Fill }> {
  const pipe = await directPipe(buffer);
  const running = start(job.ffmpeg, args, job.file, { folder: job.input.folder, output: pipe?.childEnd, onNumber });
  running.stdin.end(job.input.text);
  pipe?.childEnd.destroy();
  const fill = pipe?.fill ?? fillFromStream(running.stdout, buffer);
  const stop = (): void => {
    job.signal?.removeEventListener('abort', stop);
    running.stop();
    pipe?.ownEnd.destroy();
  };
  job.signal?.addEventListener('abort', stop);
  if (job.signal?.aborted) stop();
  return { ...running, stop, fill };
}

/** One way of having ffmpeg deliver the frames that `selectFrom` lets through. */
export interface Delivery<Bytes> {
  args: string[];
  /** What the output is read into. */
  buffer: Uint8Array;
  /** The next frame, which is to be that of `tick`; null at the end. */
  take(fill: Fill, tick: number): Promise<Bytes | null>;
}

async function* run<Bytes>(
  job: DecodeJob,
  { args, buffer, take }: Delivery<Bytes>,
): AsyncGenerator<DecodedFrame<Bytes>> {
  const ticks: number[] = [];
  let ended = false;
  let wake = (): void => {};
  const decoder = await startDecoder(job, args, buffer, (tick) => {
    ticks.push(tick);
    wake();
  });
  const onEnd = (): void => {
    ended = true;
    wake();
  };
  decoder.logEnded.then(onEnd);
  decoder.finished.catch(onEnd);
  try {
    for (;;) {
      while (ticks.length === 0 && !ended) await new Promise<void>((resolve) => (wake = resolve));
      job.signal?.throwIfAborted();
      const tick = ticks.shift();
      if (tick === undefined) break;
      const isSkipped = job.fromTick !== undefined && !(tick >= job.fromTick);
      const bytes = isSkipped ? null : await take(decoder.fill, tick);
      if (!isSkipped && !bytes) break;
      yield { tick, bytes };
    }
    // The child counts as finished only once its output is read to the end.
    while ((await decoder.fill()) > 0);
    await decoder.finished;
    job.signal?.throwIfAborted();
  } finally {
    decoder.stop();
  }
}

/** The first frame in the stream's own size and format, which need not be known. Null if there is any trouble. */
export async function peek(
  job: Pick<DecodeJob, 'ffmpeg' | 'file' | 'input'>,
  maxPixels: number,
): Promise<OneFrame | null> {
  const ticks: number[] = [];
  const output = ['-map', `0:${VIDEO_STREAM}`, '-vf', selectFrom(), ...timingArguments(job), '-frames:v', '1'];
  const args = ['-max_pixels', String(maxPixels), ...decoderArguments(job), ...output, '-f', 'rawvideo', 'pipe:1'];
  const running = start(job.ffmpeg, args, job.file, { onNumber: (tick) => ticks.push(tick) });
  running.stdin.end();
  const [bytes] = await Promise.all([arrayBuffer(running.stdout), running.finished]).catch(() => [null]);
  return bytes && ticks.length > 0 ? { tick: ticks[0], bytes: new Uint8Array(bytes) } : null;
}

/** Runs the job again if this ffmpeg turns out to need the other `timingArguments`. */
export async function* decodeAs<Bytes>(
  job: DecodeJob,
  deliveryOf: () => Delivery<Bytes>,
): AsyncGenerator<DecodedFrame<Bytes>> {
  job.signal?.throwIfAborted();
  const usedOldName = !knowsOnlyFpsMode.has(job.ffmpeg);
  try {
    yield* run(job, deliveryOf());
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (usedOldName && /option 'vsync'/.test(error.complaints[0])) {
      knowsOnlyFpsMode.add(job.ffmpeg);
      yield* decodeAs(job, deliveryOf);
    } else if (!job.mayRefuse) throw error;
  }
}

/** Every frame once, in order. ffmpeg waits while they are not taken, and is stopped when the loop is left. */
export function decode(job: DecodeJob): AsyncGenerator<DecodedFrame> {
  return decodeAs(job, () => {
    const buffer = new Uint8Array(job.frameBytes);
    return {
      args: argumentsFor(job),
      buffer,
      take: async (fill) => ((await fill()) === buffer.length ? buffer : null),
    };
  });
}
