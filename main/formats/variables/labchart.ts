import { InputError } from '../../../shared/errors.ts';
import { checkLimit, LIMITS } from '../../files/limits.ts';
import type { SignalFile } from '../signal-file.ts';
import { type Track, trackSignals } from '../tracks.ts';
import { datenumStart } from './facts.ts';
import { channelOf, isMatrix, isText, lengthOf, type Matrix, type Variable } from './variable.ts';

/** Between blocks whose times are not known, so that no window joins them. */
const PAUSE_S = 1;

/** One channel in one block. */
interface Stretch {
  channel: number;
  block: number;
  first: number;
  length: number;
  fs: number;
  unit: string;
  /** A 16-bit export is scaled by these. */
  offset: number;
  gain: number;
}

/** Where each block starts. The stated times count only if they leave room for every block. */
function blockStarts(stretches: Stretch[], stated: (number | undefined)[]): { startsS: number[]; areStated: boolean } {
  const lengthsS = stated.map(() => 0);
  for (const { block, length, fs } of stretches) lengthsS[block] = Math.max(lengthsS[block], length / fs);
  const statedS = stated.map((seconds = Number.NaN) => seconds - (stated[0] ?? Number.NaN));
  const areStated = statedS.every((startS, i) => i === 0 || startS > statedS[i - 1] + lengthsS[i - 1] - PAUSE_S);
  const startsS = [0];
  for (let i = 1; i < stated.length; i++) {
    const endS = startsS[i - 1] + lengthsS[i - 1];
    startsS.push(areStated ? Math.max(endS, statedS[i]) : endS + PAUSE_S);
  }
  return { startsS, areStated };
}

/**
 * LabChart's export has all samples end to end in `data`. Matrices with a row for each channel and a column for each
 * block say where each stretch lies. Null for any other file.
 */
export async function labChartSignals(path: string, variables: Variable[]): Promise<SignalFile | null> {
  const named = (name: string): Variable[] => variables.filter((one) => one.name === name && one.parents.length === 0);
  const matrix = (name: string): Matrix | undefined => named(name).find(isMatrix);
  const strings = (name: string): string[] => named(name).find(isText)?.strings ?? [];
  const [data, starts] = [matrix('data'), matrix('datastart')];
  if (!data || !starts?.values || !matrix('dataend') || !matrix('samplerate')) return null;
  const damaged = new InputError({
    file: path,
    cause: 'It is a LabChart export whose datastart, dataend and samplerate do not fit its data.',
    remedy: 'Export it again from LabChart.',
  });
  checkLimit(path, 'number of signals', starts.rows, LIMITS.channels);
  const [ends, rates, unitMap, offsets, gains, times] = [
    'dataend',
    'samplerate',
    'unittextmap',
    'scaleoffset',
    'scaleunits',
    'blocktimes',
  ].map((name) => matrix(name)?.values ?? []);
  const [titles, unitTexts] = [strings('titles'), strings('unittext')];
  // An empty channel starts at −1.
  const stretches = [...starts.values].flatMap((start, i): Stretch[] => {
    if (start < 0) return [];
    const [channel, block] = [i % starts.rows, Math.floor(i / starts.rows)];
    const [length, fs] = [ends[i] - start + 1, rates.length === 1 ? rates[0] : rates[i]];
    const isInside =
      Number.isInteger(start) && Number.isInteger(length) && start >= 1 && length > 0 && ends[i] <= lengthOf(data);
    if (!isInside || !(fs > 0)) throw damaged;
    const unit = unitTexts[unitMap[i] - 1] ?? '';
    return [{ channel, block, first: start - 1, length, fs, unit, offset: offsets[i] ?? 0, gain: gains[i] || 1 }];
  });
  if (stretches.length === 0) throw damaged;

  const stated = Array.from({ length: starts.columns }, (_, block) => datenumStart(times[block]));
  const { startsS, areStated } = blockStarts(
    stretches,
    stated.map((start) => start?.seconds),
  );
  const tracks = new Map<string, Track>();
  for (const { channel, block, first, length, fs, unit, offset, gain } of stretches.sort(
    (a, b) => a.channel - b.channel,
  )) {
    const key = [channel, fs, unit].join();
    const track = tracks.get(key) ?? { name: titles[channel] || `channel ${channel + 1}`, unit, fs, runs: [] };
    tracks.set(key, track);
    const read = async (from: number, count: number): Promise<Float64Array> =>
      (await channelOf(data, 0, first + from, count)).map((value) => (value + offset) * gain);
    track.runs.push({ startS: startsS[block], length, read });
  }
  return {
    ...trackSignals(path, 'LabChart', [...tracks.values()]),
    start: stated[0],
    warnings: areStated
      ? []
      : [`The times of the file's ${stated.length} blocks are not known, so they were put ${PAUSE_S} s apart.`],
  };
}
