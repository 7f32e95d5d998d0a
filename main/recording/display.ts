import type { ChannelLevels, DisplayFilters, Samples } from '../../shared/contract/signals.ts';
import type { Span } from '../../shared/contract/time.ts';
import { displayFiltered, FILTER_CONTEXT_S, filtersAt } from '../../shared/signals/display-filters.ts';
import { envelopeAt, extremesBetween } from '../../shared/signals/envelope.ts';
import { levelsOf } from '../../shared/signals/scale.ts';
import type { OpenChannel } from './channel.ts';

type Readable = Pick<OpenChannel, 'file' | 'indexInFile' | 'start' | 'fs' | 'samples'>;

/** A long span is read in pieces of about this many samples. */
const PIECE = 1 << 18;
const PROBES = 40;
const PROBE_S = 10;
/** A monitor's numbers come about once a second, and need longer stretches. */
const LEAST_PROBE = 256;

async function read(channel: Readable, from: number, to: number, filters: DisplayFilters): Promise<Float64Array> {
  const { file, indexInFile, fs } = channel;
  const context = filtersAt(filters, fs).length > 0 ? Math.ceil(FILTER_CONTEXT_S * fs) : 0;
  const samples = await file.read(indexInFile, from - context, to - from + 2 * context);
  return displayFiltered(samples, fs, filters).subarray(context, context + to - from);
}

/** The channel over any span, in at most two values for each bin and a few beyond. NaN where it has no data. */
export async function readForDisplay(
  channel: Readable,
  { start, end }: Span,
  bins: number,
  filters: DisplayFilters,
): Promise<Samples> {
  const { fs } = channel;
  const indexAt = (timeS: number): number => Math.ceil((timeS - channel.start) * fs - 1e-6);
  if ((end - start) * fs <= 2 * bins) {
    const first = indexAt(start) - 1;
    const samples = Float32Array.from(await read(channel, first, indexAt(end) + 1, filters));
    return { startS: channel.start + first / fs, fs, samples };
  }
  const binS = (end - start) / bins;
  const edges = Array.from({ length: bins + 2 }, (_, bin) =>
    Math.max(0, Math.min(channel.samples, indexAt(start + bin * binS))),
  );
  const pairs = new Float32Array(2 * (bins + 1));
  const binsAtOnce = Math.ceil(PIECE / (binS * fs));
  for (let bin = 0; bin <= bins; bin += binsAtOnce) {
    const own = edges.slice(bin, bin + binsAtOnce + 1);
    const samples = await read(channel, own[0], own[own.length - 1], filters);
    const inPiece = own.map((edge) => edge - own[0]);
    pairs.set(extremesBetween(samples, inPiece), 2 * bin);
  }
  return envelopeAt(start, binS, pairs);
}

export async function readLevels({ file, indexInFile, fs, samples }: Readable): Promise<ChannelLevels | null> {
  const length = Math.min(samples, Math.max(LEAST_PROBE, Math.round(PROBE_S * fs)));
  const count = Math.min(PROBES, Math.ceil(samples / length));
  const stretches: Float64Array[] = [];
  for (let probe = 0; probe < count; probe++)
    stretches.push(await file.read(indexInFile, Math.round((probe * (samples - length)) / (count - 1 || 1)), length));
  return levelsOf(stretches);
}
