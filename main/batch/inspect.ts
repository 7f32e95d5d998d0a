import type { ChannelInfo, ChannelRole, ReadOptions, VideoInfo } from '../../shared/contract/recording.ts';
import type { Span } from '../../shared/contract/time.ts';
import { startText } from '../../shared/time/start.ts';
import { homeDirectory } from '../paths.ts';
import type { OpenChannel } from '../recording/channel.ts';
import { decodingOptions } from '../recording/decoding.ts';
import { openRecording } from '../recording/open.ts';
import { absoluteSpec } from '../recording/spec.ts';
import { batchSettings } from './settings.ts';

export interface InspectedSignal extends ChannelInfo {
  role: ChannelRole;
  /** In physical units; null for an invalid sample. */
  first5: (number | null)[];
  meanFinite: number | null;
}

/** What `inspect --json` prints and `inspect()` returns. Programs depend on it: add, never rename or remove. */
export interface InspectResult {
  format: string;
  durationS: number;
  /** When it starts, in words. Null where the file does not say. */
  start: string | null;
  signals: InspectedSignal[];
  video: VideoInfo | null;
  annotatedBeats: number;
  gaps: Span[];
  warnings: string[];
}

const CHUNK_SAMPLES = 1 << 16;

async function inspectChannel({
  name,
  fs,
  unit,
  samples,
  guessedRole,
  file,
  indexInFile,
}: OpenChannel): Promise<InspectedSignal> {
  let total = 0;
  let count = 0;
  for (let first = 0; first < samples; first += CHUNK_SAMPLES) {
    for (const value of await file.read(indexInFile, first, Math.min(CHUNK_SAMPLES, samples - first))) {
      if (!Number.isFinite(value)) continue;
      total += value;
      count++;
    }
  }
  const first5 = Array.from(await file.read(indexInFile, 0, Math.min(5, samples)), (value) =>
    Number.isFinite(value) ? value : null,
  );
  return { name, fs, unit, samples, role: guessedRole, first5, meanFinite: count > 0 ? total / count : null };
}

/** What a file holds: each signal at its own rate, in physical units. */
export async function inspect(file: string, options: ReadOptions = {}): Promise<InspectResult> {
  const decoding = { ...decodingOptions(homeDirectory(), await batchSettings()), cache: null };
  const opened = await openRecording(absoluteSpec({ files: [file], options }), decoding);
  try {
    const signals: InspectedSignal[] = [];
    for (const channel of opened.channels) signals.push(await inspectChannel(channel));
    const { sources, durationS, video, annotatedBeats, gaps, warnings, clock } = opened.description;
    const start = clock ? startText(clock) : null;
    return { format: sources[0].format, durationS, start, signals, video, annotatedBeats, gaps, warnings };
  } finally {
    await opened.close();
  }
}
