import { lengthOf, merged, shifted, without } from '../../shared/beats/spans.ts';
import type { ChannelInfo } from '../../shared/contract/recording.ts';
import { MAX_BRIDGED_S } from '../../shared/limits.ts';
import { isUnnamedColumn } from '../formats/roles.ts';
import type { SignalFile } from '../formats/signal-file.ts';
import { readOnGrid, type SampledChannel, spanOf } from './channel.ts';

/** A file, and where its second 0 lies on the recording's clock. */
export interface ShiftedFile {
  file: SignalFile;
  shiftS: number;
}

/** Rates that are worked out from the times of two tables differ by less than this share. */
const SAME_RATE = 1e-4;

/** The same channel in each part that has it. A monitor may add or drop channels from one hour to the next. */
function matchedChannels(parts: ShiftedFile[]): (ChannelInfo & SampledChannel)[][] {
  const matched = new Map<string, (ChannelInfo & SampledChannel)[]>();
  for (const { file, shiftS } of parts) {
    const named = file.channels.every(({ name }) => isUnnamedColumn(name)) ? parts[0].file.channels : file.channels;
    const keys = named.map(({ name, unit }) => JSON.stringify([name, unit]));
    for (const [indexInFile, channel] of file.channels.entries()) {
      const key = `${keys[indexInFile]} ${keys.slice(0, indexInFile).filter((other) => other === keys[indexInFile]).length}`;
      matched.set(key, [...(matched.get(key) ?? []), { ...channel, file, indexInFile, start: file.startS + shiftS }]);
    }
  }
  return [...matched.values()];
}

/** Where two pieces overlap, the earlier one is read. */
async function readPieces(
  pieces: SampledChannel[],
  startS: number,
  fs: number,
  first: number,
  count: number,
): Promise<Float64Array> {
  const values = new Float64Array(count).fill(Number.NaN);
  let filledTo = first;
  for (const piece of pieces) {
    const begins = Math.round((piece.start - startS) * fs);
    const from = Math.max(filledTo, begins);
    const to = Math.min(first + count, begins + Math.round((piece.samples * fs) / piece.fs));
    if (from >= to) continue;
    // Moved by less than half a sample, a piece needs no interpolation, which would blunt its spikes.
    const grid = { fs, firstSampleS: piece.start + (from - begins) / fs, sampleCount: to - from };
    values.set(await readOnGrid(piece, grid), from - first);
    filledTo = to;
  }
  return values;
}

/** Consecutive files as one, on the recording's clock. */
export function joinFiles(parts: ShiftedFile[]): SignalFile {
  const [{ file: head, shiftS: headShiftS }] = parts;
  const startS = head.startS + headShiftS;
  const matched = matchedChannels(parts);
  const channels = matched.map((pieces): ChannelInfo => {
    const [{ name, unit, fs: firstFs }] = pieces;
    const fastest = Math.max(...pieces.map(({ fs }) => fs));
    const fs = fastest / firstFs - 1 < SAME_RATE ? firstFs : fastest;
    return {
      name,
      unit,
      fs,
      samples: Math.round((Math.max(...pieces.map((piece) => spanOf(piece).end)) - startS) * fs),
    };
  });
  const covered = merged(matched.flat().map(spanOf));
  const holes = without([{ start: startS, end: covered.at(-1)?.end ?? startS }], covered);
  const beats = parts.flatMap(({ file, shiftS }) => Array.from(file.beats ?? [], (beatS) => beatS + shiftS));
  return {
    ...head,
    startS,
    channels,
    gaps: merged([
      ...holes.filter((hole) => lengthOf(hole) > MAX_BRIDGED_S),
      ...parts.flatMap(({ file, shiftS }) => file.gaps.map((gap) => shifted(gap, shiftS))),
    ]),
    beats: parts.every(({ file }) => file.beats) ? Float64Array.from(beats).sort() : null,
    flutter: parts.flatMap((part) => shiftFile(part).flutter ?? []),
    read: (channel, first, count) => readPieces(matched[channel], startS, channels[channel].fs, first, count),
  };
}

/** One file on the recording's clock. */
export function shiftFile({ file, shiftS }: ShiftedFile): SignalFile {
  return {
    ...file,
    startS: file.startS + shiftS,
    gaps: file.gaps.map((gap) => shifted(gap, shiftS)),
    beats: file.beats?.map((beatS) => beatS + shiftS) ?? null,
    flutter: file.flutter?.map((span) => shifted(span, shiftS)),
  };
}
