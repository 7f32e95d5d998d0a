import type { Span } from '../../shared/contract/time.ts';
import { MAX_BRIDGED_S } from '../../shared/limits.ts';
import { checkLimit, LIMITS } from '../files/limits.ts';
import { PLAIN_FILE, type SignalFile } from './signal-file.ts';

/** Samples that follow each other evenly. */
export interface Run {
  startS: number;
  length: number;
  /** Is asked only for samples that it has. */
  read(first: number, count: number): Float64Array | Promise<Float64Array>;
}

/** A channel with a rate and a start of its own, and perhaps with pauses. */
export interface Track {
  name: string;
  unit: string;
  fs: number;
  runs: Run[];
  /** Inside its runs. */
  gaps?: Span[];
}

const SLOWEST_WAVE_HZ = 10;

/** All of them, if none is one. */
function wavesAmong(tracks: Track[]): Track[] {
  const waves = tracks.filter(({ fs }) => fs >= SLOWEST_WAVE_HZ);
  return waves.length > 0 ? waves : tracks;
}

const firstTimeOf = (tracks: Track[]): number =>
  tracks.flatMap(({ runs }) => runs).reduce((least, { startS }) => Math.min(least, startS), Number.POSITIVE_INFINITY);

function later({ runs, gaps, ...track }: Track, byS: number): Track {
  return {
    ...track,
    runs: runs.map((run) => ({ ...run, startS: run.startS + byS })),
    gaps: gaps?.map(({ start, end }) => ({ start: start + byS, end: end + byS })),
  };
}

/** A table's channels, `laterS` later. */
export function tracksOf({ channels, startS, gaps, read }: SignalFile, laterS: number): Track[] {
  return channels.map(({ name, unit, fs, samples }, channel) =>
    later({ name, unit, fs, gaps, runs: [{ startS, length: samples, read: read.bind(null, channel) }] }, laterS),
  );
}

/** The stretches in which no track has samples. A monitor's numbers do not fill a gap in its waves. */
function gapsOf(all: Track[]): Span[] {
  const tracks = wavesAmong(all);
  const edges = tracks.flatMap(({ fs, runs, gaps = [] }) => [
    ...runs.flatMap(({ startS, length }) => [
      [startS, 1],
      [startS + length / fs, -1],
    ]),
    ...gaps.flatMap(({ start, end }) => [
      [start, -1],
      [end, 1],
    ]),
  ]);
  edges.sort((a, b) => a[0] - b[0]);
  let open = 0;
  return edges.flatMap(([start, change], i) => {
    open += change;
    const end = edges[i + 1]?.[0] ?? start;
    return open === 0 && end - start > MAX_BRIDGED_S ? [{ start, end }] : [];
  });
}

/** Each run goes to the nearest sample of a grid that starts with the earliest track. There must be one. */
export function trackSignals(path: string, format: string, tracks: Track[]): SignalFile {
  checkLimit(path, 'number of signals', tracks.length, LIMITS.channels);
  const startS = firstTimeOf(tracks);
  const placed = tracks.map(({ fs, runs }) => runs.map((run) => ({ run, at: Math.round((run.startS - startS) * fs) })));
  return {
    ...PLAIN_FILE,
    format,
    paths: [path],
    startS,
    gaps: gapsOf(tracks),
    channels: tracks.map(({ name, unit, fs }, i) => ({
      name,
      unit,
      fs,
      samples: placed[i].reduce((most, { run, at }) => Math.max(most, at + run.length), 0),
    })),
    async read(channel, first, count) {
      const result = new Float64Array(count).fill(Number.NaN);
      for (const { run, at } of placed[channel]) {
        const [from, to] = [Math.max(first, at), Math.min(first + count, at + run.length)];
        if (from < to) result.set(await run.read(from - at, to - from), from - first);
      }
      return result.map((value) => (Number.isFinite(value) ? value : Number.NaN));
    },
  };
}

/** Counts from the first wave, so that a window is not left short by numbers that began a little sooner. */
export function fromFirstWave(tracks: Track[]): { tracks: Track[]; zeroS: number } {
  const zeroS = firstTimeOf(wavesAmong(tracks));
  return { zeroS, tracks: tracks.map((track) => later(track, -zeroS)) };
}
