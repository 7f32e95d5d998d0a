import { InputError } from '../../../shared/errors.ts';
import { ReadFailure } from '../../files/errors.ts';
import { checkLimit, LIMITS } from '../../files/limits.ts';
import { isWave } from '../roles.ts';
import type { ReaderOptions, SignalFile } from '../signal-file.ts';
import { startOf } from '../table/clock-cells.ts';
import { trackSignals, tracksOf } from '../tracks.ts';
import { Facts } from './facts.ts';
import { groupSignals } from './group.ts';
import { labChartSignals } from './labchart.ts';
import { groupsOf, sourcesOf, type Timed } from './timing.ts';
import { isMatrix, lengthOf, type Variable, widthOf } from './variable.ts';

export interface Contents {
  format: string;
  variables: Variable[];
  warnings: string[];
  /** Stored recordings know such a file's channels by their places, so its longest variables stay one table. */
  isLevel5?: boolean;
}

/** Beside a longer variable, anything shorter is a list of settings. */
const FEWEST_SAMPLES = 8;

async function signalsOfGroup(
  path: string,
  format: string,
  group: Timed[],
  facts: Facts,
  options: ReaderOptions,
): Promise<SignalFile> {
  const [{ signal, fs, time, start = null }] = group;
  // NetCDF's way to say both: "seconds since 2024-05-06 10:00:00".
  const [unit = '', since = ''] = time?.unit.split(' since ') ?? [];
  const times = time ? [{ ...sourcesOf(time.vector, facts)[0], name: 'time', unit }] : [];
  const sources = [...times, ...group.flatMap((one) => sourcesOf(one.signal, facts))];
  const length = lengthOf(signal);
  const isStored = !signal.values && length * sources.length > LIMITS.heldTableValues;
  const file = await groupSignals(path, format, { sources, length, fs, isStored }, options);
  const origin = startOf(since);
  const sinceS = file.start?.seconds ?? 0;
  return { ...file, start: origin ? { ...origin, seconds: origin.seconds + sinceS } : (file.start ?? start) };
}

interface Part {
  group: Timed[];
  file: SignalFile;
}

/** The groups that can be timed. The longest is asked about if it cannot, unless it is no wave and another can. */
async function readParts(
  path: string,
  format: string,
  groups: Timed[][],
  facts: Facts,
  options: ReaderOptions,
): Promise<Part[]> {
  const longest = lengthOf(groups[0][0].signal);
  const isAnyTimed = groups.some(([{ fs, time }]) => fs ?? time);
  const parts: Part[] = [];
  for (const group of groups) {
    const [{ signal, fs, time }] = group;
    const isLongest = lengthOf(signal) === longest;
    const namesWave = group.some((one) => facts.labelsOf(one.signal).some(isWave));
    const isNeeded = isLongest && (namesWave || !isAnyTimed);
    if (!(fs || time || isLongest || namesWave)) continue;
    try {
      const given = isLongest ? options : { ...options, fs: undefined, isReference: false };
      parts.push({ group, file: await signalsOfGroup(path, format, group, facts, given) });
    } catch (error) {
      const isLastHope = parts.length === 0 && (fs ?? time);
      if (isNeeded || isLastHope || !(error instanceof InputError) || error instanceof ReadFailure) throw error;
    }
  }
  return parts;
}

/** Parts that state the same kind of start are aligned by it. */
function together(path: string, format: string, parts: Part[]): SignalFile {
  const [{ file: longest, group }] = parts;
  if (longest.beats || (parts.length === 1 && group[0].delayS === 0)) return longest;
  const starts = parts.flatMap(({ file }) => file.start ?? []);
  const [start = null] = starts.filter(({ kind }) => kind === starts[0].kind).sort((a, b) => a.seconds - b.seconds);
  const tracks = parts.flatMap(({ file, group: [{ delayS }] }) =>
    tracksOf(file, delayS + (start && file.start?.kind === start.kind ? file.start.seconds - start.seconds : 0)),
  );
  const channelNumbers: number[] = [];
  for (const { file } of parts) {
    const first = (channelNumbers.at(-1) ?? -1) + 1;
    channelNumbers.push(...file.channels.map((_, i) => first + (file.channelNumbers?.[i] ?? i)));
  }
  return {
    ...trackSignals(path, format, tracks),
    ...(longest.start === start && { startUnixS: longest.startUnixS, startClockS: longest.startClockS }),
    start,
    channelNumbers,
    wasUntimed: longest.wasUntimed,
    warnings: parts.flatMap(({ file }) => file.warnings),
  };
}

function warningsOn(file: SignalFile, leftOut: string[]): string[] {
  const waves = file.channels.map(({ name }) => name).filter(isWave);
  return [
    leftOut.length > 0 &&
      `These variables have no usable rate or times of their own, and were left out: ${leftOut.join(', ')}.`,
    new Set(waves).size < waves.length &&
      'Several signals have the same name, and are read as simultaneous. If they are separate recordings, use only one.',
  ].filter((warning) => warning !== false);
}

/** The longest vectors and matrices are signals, and so is any other that has a rate or times of its own. */
export async function variableSignals(path: string, contents: Contents, options: ReaderOptions): Promise<SignalFile> {
  const { format, variables, isLevel5 = false } = contents;
  const labChart = await labChartSignals(path, variables);
  if (labChart) return labChart;
  const matrices = variables
    .filter(isMatrix)
    .filter((matrix) => !matrix.isAttribute && widthOf(matrix) > 0 && lengthOf(matrix) > 1)
    .sort((a, b) => lengthOf(b) - lengthOf(a));
  if (matrices.length === 0) {
    const cause = ['It holds no numeric vector or matrix.', ...contents.warnings].join(' ');
    throw new InputError({ file: path, cause, remedy: 'Save the signals as a matrix, with their rate as fs.' });
  }
  const longest = matrices.filter((matrix) => lengthOf(matrix) === lengthOf(matrices[0]));
  checkLimit(path, 'number of samples', lengthOf(longest[0]), LIMITS.samplesPerChannel);
  checkLimit(
    path,
    'number of signals',
    longest.reduce((sum, matrix) => sum + widthOf(matrix), 0),
    LIMITS.channels,
  );
  const signals = matrices
    .filter(
      (matrix) =>
        longest.includes(matrix) || (lengthOf(matrix) >= FEWEST_SAMPLES && widthOf(matrix) <= LIMITS.channels),
    )
    .slice(0, LIMITS.channels);
  const facts = new Facts(variables, signals);
  const parts = await readParts(path, format, await groupsOf(signals, facts, isLevel5, options.fs), facts, options);
  const used = new Set(parts.flatMap(({ group }) => group.flatMap(({ signal, time }) => [signal, time?.vector])));
  const leftOut = matrices
    .filter((matrix) => !used.has(matrix))
    .slice(0, 10)
    .map((matrix) => facts.nameOf(matrix));
  const file = together(path, format, parts);
  return {
    ...file,
    ...(!isLevel5 && { startUnixS: null, startClockS: undefined }),
    patient: facts.patient(),
    warnings: [...contents.warnings, ...file.warnings, ...warningsOn(file, leftOut)],
  };
}
