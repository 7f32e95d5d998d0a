import { MAX_BRIDGED_S } from '../../../shared/limits.ts';
import { type BinaryFile, openBinary } from '../../files/binary-file.ts';
import { PLAIN_FILE, type SignalFile } from '../signal-file.ts';
import { damaged, type EdfHeader, type EdfSignal, readEdfHeader } from './header.ts';

/** Data records that follow each other without a pause. */
interface Run {
  startS: number;
  firstRecord: number;
  records: number;
}

const BLOCK_BYTES = 4 << 20;
/** Onsets are rounded when written. */
const ONSET_TOLERANCE_S = 0.002;

async function* recordsOf(
  file: BinaryFile,
  { headerBytes, recordBytes }: EdfHeader,
  first: number,
  end: number,
): AsyncGenerator<[number, Buffer]> {
  const perBlock = Math.ceil(BLOCK_BYTES / recordBytes);
  for (let start = first; start < end; start += perBlock) {
    const count = Math.min(perBlock, end - start);
    const bytes = await file.read(headerBytes + start * recordBytes, count * recordBytes);
    for (let i = 0; i < count; i++) yield [start + i, bytes.subarray(i * recordBytes, (i + 1) * recordBytes)];
  }
}

/** In EDF+, the first annotation of each record gives its onset, counted from the header's start. */
function onsetOf(record: Buffer, { byteOffset }: EdfSignal): number | null {
  const [written] = record.toString('latin1', byteOffset, byteOffset + 40).split('\x14');
  return /^[+-]\d+(\.\d*)?$/.test(written) ? Number(written) : null;
}

/** The header has no room for a fraction of a second, so the first record carries it. */
async function startOf(
  file: BinaryFile,
  { start, signals, headerBytes, recordBytes }: EdfHeader,
): Promise<SignalFile['start']> {
  const clock = signals.find((signal) => signal.isAnnotations);
  const onsetS = clock && onsetOf(await file.read(headerBytes, recordBytes), clock);
  return start && { ...start, seconds: start.seconds + (onsetS ?? 0) };
}

/** Time 0 is that of the first record. */
async function runsOf(path: string, file: BinaryFile, header: EdfHeader): Promise<Run[]> {
  if (!header.format.endsWith('+D')) return [{ startS: 0, firstRecord: 0, records: header.recordCount }];
  const clock = header.signals.find((signal) => signal.isAnnotations);
  if (!clock) throw damaged(path, 'It is marked as interrupted, but has no annotations that say when.');
  const runs: Run[] = [];
  let originS: number | undefined;
  for await (const [index, record] of recordsOf(file, header, 0, header.recordCount)) {
    const onsetS = onsetOf(record, clock);
    if (onsetS === null) throw damaged(path, `Data record ${index + 1} does not say when it starts.`);
    originS ??= onsetS;
    const startS = onsetS - originS;
    const run = runs.at(-1);
    const pauseS = run ? startS - run.startS - run.records * header.recordS : Number.POSITIVE_INFINITY;
    if (pauseS < -MAX_BRIDGED_S) throw damaged(path, `Data record ${index + 1} starts before the one before it ends.`);
    if (run && Math.abs(pauseS) <= ONSET_TOLERANCE_S) run.records++;
    else runs.push({ startS, firstRecord: index, records: 1 });
  }
  return runs;
}

/** Not finite for a channel whose digital range is empty, which makes all its samples invalid. */
function unitsPerStep({ physical, digital }: EdfSignal): number {
  return digital[0] === digital[1] ? Number.NaN : (physical[1] - physical[0]) / (digital[1] - digital[0]);
}

export async function openEdf(path: string): Promise<SignalFile> {
  const file = await openBinary(path);
  try {
    const header = await readEdfHeader(path, file);
    const { recordS, sampleBytes } = header;
    const runs = await runsOf(path, file, header);
    const endOf = (run: Run | undefined): number => (run ? run.startS + run.records * recordS : 0);
    const signals = header.signals.filter((signal) => !signal.isAnnotations && signal.samplesPerRecord > 0);
    const channels = signals.map(({ label, unit, samplesPerRecord }) => {
      const fs = samplesPerRecord / recordS;
      return { name: label, unit, fs, samples: Math.round(endOf(runs.at(-1)) * fs) };
    });
    return {
      ...PLAIN_FILE,
      format: header.format,
      paths: [path],
      channels,
      start: await startOf(file, header),
      patient: header.patient,
      gaps: runs
        .slice(1)
        .map((run, i) => ({ start: endOf(runs[i]), end: run.startS }))
        .filter(({ start, end }) => end - start > MAX_BRIDGED_S),
      warnings: signals
        .filter((signal) => !unitsPerStep(signal))
        .map(({ label }) => `The channel ${label} has a minimum equal to its maximum, so it carries no signal.`)
        .concat(header.warnings),
      async read(channel, first, count) {
        const values = new Float64Array(count).fill(Number.NaN);
        const signal = signals[channel];
        const { samplesPerRecord: perRecord, byteOffset, physical, digital } = signal;
        const scale = unitsPerStep(signal);
        for (const { startS, firstRecord, records } of runs) {
          const lead = first - Math.round(startS * channels[channel].fs);
          const [from, to] = [
            Math.max(0, Math.floor(lead / perRecord)),
            Math.min(records, Math.ceil((lead + count) / perRecord)),
          ];
          if (from >= to) continue;
          for await (const [index, record] of recordsOf(file, header, firstRecord + from, firstRecord + to)) {
            const at = (index - firstRecord) * perRecord - lead;
            for (let i = Math.max(0, -at); i < perRecord && at + i < count; i++) {
              values[at + i] =
                physical[0] + (record.readIntLE(byteOffset + i * sampleBytes, sampleBytes) - digital[0]) * scale;
            }
          }
        }
        return values;
      },
      close: file.close,
    };
  } catch (error) {
    await file.close();
    throw error;
  }
}
