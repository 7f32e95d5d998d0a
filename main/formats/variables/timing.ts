import type { StatedStart } from '../../files/stated-start.ts';
import { findTimeColumn } from '../table/sort-columns.ts';
import { type Facts, NEAR } from './facts.ts';
import type { Source } from './group.ts';
import { channelOf, lengthOf, type Matrix } from './variable.ts';

export interface Timed {
  signal: Matrix;
  fs?: number;
  time?: { vector: Matrix; unit: string };
  start?: StatedStart;
  delayS: number;
}

/** Two channels of one device may end a few samples apart. */
const SAME_LENGTH_SHARE = 0.99;

const isSamePlace = (a: Matrix, b: Matrix): boolean => `${a.parents}` === `${b.parents}`;

/** A rate that is not a signal's own is the longest signals'. A much shorter one was not sampled at it. */
function ratesOf(signals: Matrix[], facts: Facts): (number | undefined)[] {
  const [longest] = signals;
  const found = signals.map((signal) => facts.rateOf(signal));
  const own = signals.map((signal, i) => {
    const { value, nearness = NEAR.elsewhere } = found[i] ?? {};
    const longestBeside = signals.find((other) => isSamePlace(other, signal)) ?? signal;
    const isOfItsGroup =
      nearness === NEAR.sibling && signal.parents.length > 0 && lengthOf(longestBeside) === lengthOf(signal);
    return nearness < NEAR.sibling || isOfItsGroup ? value : undefined;
  });
  return signals.map((signal, i) => {
    const ofEquals = new Set(own.filter((fs, other) => fs && lengthOf(signals[other]) === lengthOf(signal)));
    const general = lengthOf(signal) >= SAME_LENGTH_SHARE * lengthOf(longest) ? found[i]?.value : undefined;
    return own[i] ?? (ofEquals.size === 1 ? [...ofEquals][0] : general);
  });
}

async function holdsTimes(signals: Matrix[], facts: Facts): Promise<boolean> {
  const columns = [];
  for (const signal of signals)
    for (const { read, ...label } of sourcesOf(signal, facts))
      columns.push({ ...label, values: await read(0, Math.min(lengthOf(signal), 1000)) });
  return findTimeColumn(columns) !== undefined;
}

export function sourcesOf(signal: Matrix, facts: Facts): Source[] {
  const [units, scale] = [facts.unitsOf(signal), facts.scaleOf(signal)];
  return facts.labelsOf(signal).map((name, channel) => ({
    name,
    unit: units[channel],
    read: (first, count) =>
      channelOf(signal, channel, first, count).then((values) => (scale ? values.map(scale) : values)),
  }));
}

/** Those that were sampled together, longest first. */
export async function groupsOf(
  signals: Matrix[],
  facts: Facts,
  isLevel5: boolean,
  givenFs?: number,
): Promise<Timed[][]> {
  const rates = ratesOf(signals, facts);
  const longest = signals.filter((signal) => lengthOf(signal) === lengthOf(signals[0]));
  const isOneTable = isLevel5 && Boolean(rates[0] ?? givenFs ?? (await holdsTimes(longest, facts)));
  const timed = signals.map((signal, i): Timed => {
    if (isOneTable && longest.includes(signal))
      return { signal, fs: rates[i], start: facts.startOf(signals[0]), delayS: 0 };
    return {
      signal,
      fs: rates[i],
      time: facts.timeOf(signal),
      start: facts.startOf(signal),
      delayS: facts.delayOf(signal),
    };
  });
  const vectors = new Set(timed.map(({ time }) => time?.vector));
  const groups = new Map<string, Timed[]>();
  for (const one of timed.filter(({ signal }) => !vectors.has(signal))) {
    const { signal, fs, time, start, delayS } = one;
    const key = [lengthOf(signal), fs, time && signals.indexOf(time.vector), start?.seconds, delayS].join();
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  return [...groups.values()];
}
