import { median } from '../../../shared/dsp/statistics.ts';
import { InputError } from '../../../shared/errors.ts';
import { readHeldFile } from '../../files/binary-file.ts';
import { checkLimit, LIMITS } from '../../files/limits.ts';
import { type NumberType, viewOf } from '../number-types.ts';
import { isRate, isWave } from '../roles.ts';
import type { SignalFile } from '../signal-file.ts';
import { startOf } from '../table/clock-cells.ts';
import { tableSignals } from '../table/signals.ts';
import { fromFirstWave, type Track, trackSignals, tracksOf } from '../tracks.ts';
import { contentsOf, elementsOf, type Stream, textOf } from './chunks.ts';

type Numeric = Stream & { type: NumberType };

const UNITS: Record<string, string> = { microvolts: 'µV', millivolts: 'mV', volts: 'V' };

/** The stamps on the recorder's clock. The line through the offsets joins two medians, which outliers do not move. */
function recorderTimes({ times, offsets }: Stream): Float64Array {
  const sound = offsets.filter(({ timeS, offsetS }) => Number.isFinite(timeS + offsetS));
  if (sound.length === 0) return Float64Array.from(times);
  const half = Math.ceil(sound.length / 2);
  const [early, late] = [sound.slice(0, half), sound.slice(-half)].map((some) => ({
    timeS: median(some.map(({ timeS }) => timeS)),
    offsetS: median(some.map(({ offsetS }) => offsetS)),
  }));
  const drift = late.timeS > early.timeS ? (late.offsetS - early.offsetS) / (late.timeS - early.timeS) : 0;
  return Float64Array.from(times, (timeS) => timeS + early.offsetS + drift * (timeS - early.timeS));
}

/** A label such as `1` or `Polar H10` says less than the type of the channel or of its stream. */
function labelsOf({ header, width }: Stream): { name: string; unit: string }[] {
  const facts = header.replace(/<desc>.*<\/desc>/s, '');
  const channels = elementsOf(header, 'channel');
  return Array.from({ length: width }, (_, i) => {
    const channel = channels[i] ?? '';
    const own = textOf(channel, 'label') || textOf(channel, 'name');
    const label = own || `${textOf(facts, 'name') || 'channel'}${width > 1 ? ` ${i + 1}` : ''}`;
    const type =
      textOf(channel, 'type') ||
      (width === 1 || !/[a-z]{3}/i.test(own.replace(/^ch\w*/i, '')) ? textOf(facts, 'type') : '');
    const tells = (name: string): boolean => isWave(name) || isRate(name, '');
    const unit = textOf(channel, 'unit');
    return { name: tells(type) && !tells(label) ? `${type} ${label}` : label, unit: UNITS[unit.toLowerCase()] ?? unit };
  });
}

function tracksOfStream(path: string, bytes: Buffer, stream: Numeric): { tracks: Track[]; warnings: string[] } {
  const { type, positions, statedFs } = stream;
  const view = viewOf(bytes);
  const times = recorderTimes(stream);
  const columns = labelsOf(stream).map((label, channel) => ({
    ...label,
    values: times.map((_, i) => type.at(view, positions[i] + channel * type.bytes, true)),
  }));
  const time = { name: 'time', unit: 's', values: times.map((timeS) => timeS - times[0]) };
  const table = { columns: [time, ...columns], warnings: [], stated: { fs: statedFs || undefined } };
  const file = tableSignals(path, 'XDF', table, {});
  return { tracks: tracksOf(file, times[0]), warnings: file.warnings };
}

/** An irregular stream holds events, unless its name is a signal's. */
const isSignal = (stream: Stream): stream is Numeric =>
  stream.type !== undefined &&
  stream.width > 0 &&
  stream.width <= LIMITS.channels &&
  stream.times.length > 2 &&
  (stream.statedFs > 0 || labelsOf(stream).some(({ name, unit }) => isWave(name) || isRate(name, unit)));

export async function openXdf(path: string): Promise<SignalFile> {
  const bytes = await readHeldFile(path);
  const { header, streams, isDamaged } = contentsOf(bytes);
  const signals = streams.filter(isSignal);
  if (signals.length === 0) {
    const cause = isDamaged
      ? 'is cut off or damaged before its samples'
      : 'holds no stream of samples, only markers or nothing';
    throw new InputError({
      file: path,
      cause: `It is an XDF file that ${cause}.`,
      remedy: 'Check the streams that were recorded, or copy it again.',
    });
  }
  checkLimit(
    path,
    'number of values',
    signals.reduce((sum, { times, width }) => sum + times.length * width, 0),
    LIMITS.tableValues,
  );
  const parts = signals.map((stream) => tracksOfStream(path, bytes, stream));
  const { tracks, zeroS } = fromFirstWave(parts.flatMap((part) => part.tracks));
  const warnings = parts.flatMap((part) => part.warnings);
  if (isDamaged) warnings.unshift('The file is cut off or damaged, and only its sound parts were read.');
  return {
    ...trackSignals(path, 'XDF', tracks),
    start: startOf(textOf(header, 'datetime')) ?? { kind: 'uptime', seconds: zeroS },
    warnings,
  };
}
