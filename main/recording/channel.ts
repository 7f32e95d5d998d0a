import type { Channel } from '../../shared/contract/recording.ts';
import type { Span } from '../../shared/contract/time.ts';
import { MAX_BRIDGED_S } from '../../shared/limits.ts';
import type { SignalFile } from '../formats/signal-file.ts';

/** A file's channel whose first sample lies at `start`. */
export interface SampledChannel extends Pick<Channel, 'fs' | 'samples'> {
  start: number;
  file: SignalFile;
  indexInFile: number;
}

/** Placed on the recording's clock. */
export interface OpenChannel extends Channel, Span, SampledChannel {}

export const spanOf = ({ start, samples, fs }: SampledChannel): Span => ({ start, end: start + samples / fs });

export const fastestOf = (channels: OpenChannel[]): OpenChannel =>
  channels.reduce((best, channel) => (channel.fs > best.fs ? channel : best));

export interface SampleGrid {
  fs: number;
  firstSampleS: number;
  sampleCount: number;
}

/** The channel's own sample times over the span, and over as much of the context as it has. */
export function gridOver(channel: OpenChannel, span: Span, contextS: number): SampleGrid {
  const { fs } = channel;
  const indexAt = (timeS: number): number => Math.round((timeS - channel.start) * fs);
  const first = Math.min(indexAt(span.start), Math.max(0, indexAt(span.start - contextS)));
  const end = Math.max(indexAt(span.end), Math.min(channel.samples, indexAt(span.end + contextS)));
  return { fs, firstSampleS: channel.start + first / fs, sampleCount: end - first };
}

/** A channel that starts or stops a moment inside the window holds its end value there. */
async function readHoldingEnds(channel: SampledChannel, first: number, count: number): Promise<Float64Array> {
  const samples = await channel.file.read(channel.indexInFile, first, count);
  const reach = Math.ceil(MAX_BRIDGED_S * channel.fs) + 1;
  const before = -first;
  const inside = channel.samples - first;
  if (before > 0 && before <= reach && before < count) samples.fill(samples[before], 0, before);
  if (inside > 0 && inside < count && count - inside <= reach) samples.fill(samples[inside - 1], inside);
  return samples;
}

/** Interpolates linearly where the grid is not the channel's own. */
export async function readOnGrid(channel: SampledChannel, grid: SampleGrid): Promise<Float64Array> {
  const position = (grid.firstSampleS - channel.start) * channel.fs;
  if (grid.fs === channel.fs && Math.abs(position - Math.round(position)) < 1e-3) {
    return readHoldingEnds(channel, Math.round(position), grid.sampleCount);
  }
  const step = channel.fs / grid.fs;
  const first = Math.floor(position);
  const own = await readHoldingEnds(channel, first, Math.ceil(grid.sampleCount * step) + 2);
  return Float64Array.from({ length: grid.sampleCount }, (_, i) => {
    const at = position - first + i * step;
    const below = Math.floor(at);
    return own[below] + (at - below) * (own[below + 1] - own[below]);
  });
}
