import { type Fit, fitRuns, lagChanges, lagOf, type Packets, roughStep } from './drop-outs.ts';
import { evenTiming, type Timing, timingOf } from './even-channel.ts';
import { quantileOf, sampled } from './steps.ts';

export interface Sampler {
  /** The rate that the file or the user names. It is used where the stamps bear it out. */
  fs?: number;
  /** A camera's rate changes with the light, so its stamps are overruled only where they lie on one line. */
  isCamera: boolean;
}

const LEAST_PACKETS = 4;
/** The rate's rough measure may be this far from the named one. */
const ROUGH_ERROR = 0.1;
/** The sampler's clock and the stamps' may part by this much before it matters for aligning files. */
const HARMLESS_DRIFT_S = 0.1;
const QUARTZ_ERROR = 1e-4;
const MOST_ROUNDING = 0.004;
/** The lag is followed in stretches of at least this length, and may change by this share of it. */
const [STRETCH_S, STRETCH_PACKETS, MOST_WANDER] = [20, 16, 0.01];

/** A packet's stamp may be that of its first sample, or of its last. */
function packetsOf(times: Float64Array, starts: Uint32Array, stampedAt: 'first' | 'last'): Packets {
  const endOf = (packet: number): number => (packet + 1 < starts.length ? starts[packet + 1] : times.length);
  const rowOf = (packet: number): number => (stampedAt === 'first' ? starts[packet] : endOf(packet) - 1);
  return {
    count: starts.length,
    sizeOf: (packet) => endOf(packet) - starts[packet],
    rowOf,
    timeOf: (packet) => times[rowOf(packet)],
  };
}

/** The roundest rate that the stamps cannot tell from the measured one. */
function roundedRate(packets: Packets, { stepS, jitterS, runs }: Fit, named?: number): number {
  const spanS = runs.reduce(
    (longest, { trusted, end }) => Math.max(longest, packets.timeOf(end - 1) - packets.timeOf(trusted)),
    0,
  );
  // Stamps of whole seconds on packets are steady but for a jump now and then.
  const jumpS = quantileOf(lagChanges(packets, stepS), 0.95);
  const slackS = Math.max(stepS / 2, jitterS / 2, jumpS / 2, Math.min(HARMLESS_DRIFT_S, QUARTZ_ERROR * spanS));
  const fits = (fs: number, withinS: number, share: number): boolean =>
    Math.abs(fs * stepS - 1) < Math.min(share, withinS / spanS);
  if (named && fits(named, Math.max(2 * slackS, HARMLESS_DRIFT_S), ROUGH_ERROR / 2)) return named;
  const fs = 1 / stepS;
  const nearest = (unit: number): number => Number((unit * Math.round(fs / unit)).toFixed(2));
  const candidates = [nearest(50), 2 ** Math.round(Math.log2(fs)), ...[5, 1, 0.1, 0.01].map(nearest)];
  return candidates.find((candidate) => fits(candidate, slackS, MOST_ROUNDING)) ?? fs;
}

interface Stretch {
  row: number;
  lagS: number;
  spreadS: number;
}

function stretchesOf(packets: Packets, { trusted, end }: Fit['runs'][number], stepS: number): Stretch[] {
  const durationS = (packets.rowOf(end - 1) - packets.rowOf(trusted)) * stepS;
  const count = Math.max(1, Math.floor(Math.min(durationS / STRETCH_S, (end - trusted) / STRETCH_PACKETS)));
  return Array.from({ length: count }, (_, i) => {
    const [from, to] = [i, i + 1].map((edge) => trusted + Math.round((edge * (end - trusted)) / count));
    const lags = sampled(from, to, (packet) => lagOf(packets, stepS, packet));
    return {
      row: (packets.rowOf(from) + packets.rowOf(to - 1)) / 2,
      lagS: quantileOf(lags, 0.4),
      spreadS: quantileOf(lags, 0.75) - quantileOf(lags, 0.1),
    };
  });
}

/** Over hours the two clocks wander apart. The times then follow the lag from one stretch to the next. */
function followLags(times: Float64Array, from: number, to: number, stretches: Stretch[], stepS: number): void {
  for (let row = from, next = 0; row < to; row++) {
    while (next < stretches.length && stretches[next].row <= row) next++;
    const [before, after] = [stretches[Math.max(0, next - 1)], stretches[Math.min(next, stretches.length - 1)]];
    const share = after === before ? 0 : (row - before.row) / (after.row - before.row);
    const timeS = row * stepS + before.lagS + share * (after.lagS - before.lagS);
    times[row] = row > 0 ? Math.max(timeS, times[row - 1] + stepS / 2) : timeS;
  }
}

/**
 * Times rows by their count, as those of a sampler with a steady rate, and uses the stamps of their packets only for
 * that rate and for drop-outs. Null, with the times untouched, where they do not fit such a sampler.
 */
export function steadyTiming(times: Float64Array, starts: Uint32Array, sampler: Sampler): Timing | null {
  if (starts.length < LEAST_PACKETS) return null;
  const [{ packets, roughS }] = (['first', 'last'] as const)
    .map((stampedAt) => {
      const packets = packetsOf(times, starts, stampedAt);
      const measuredS = roughStep(packets);
      const roughS = sampler.fs && Math.abs(sampler.fs * measuredS - 1) < ROUGH_ERROR ? 1 / sampler.fs : measuredS;
      const misfitS = quantileOf(lagChanges(packets, roughS), 0.7);
      // Packets of one size fit both ways, but the last of all may be cut short.
      return { packets, roughS, misfitS: stampedAt === 'first' ? misfitS : 1.5 * misfitS + roughS };
    })
    .sort((a, b) => a.misfitS - b.misfitS);
  const fit = fitRuns(packets, roughS);
  if (!(fit.stepS > 0) || fit.runs.length > (sampler.isCamera ? 1 : 1 + packets.count / 3)) return null;
  const fs = roundedRate(packets, fit, sampler.fs);
  const runs = fit.runs.map((run) => stretchesOf(packets, run, 1 / fs));

  const packetS = times.length / packets.count / fs;
  const slackS = HARMLESS_DRIFT_S + (sampler.isCamera ? 0 : Math.max(fit.jitterS, packetS / 2));
  const partsBy = (a: Stretch, b: Stretch): number => Math.abs(a.lagS - b.lagS);
  const isSteady = runs.every((run) =>
    run.every((stretch, i) => {
      const before = run[i - 1] ?? stretch;
      const wanderS = (MOST_WANDER * (stretch.row - before.row)) / fs;
      return (
        stretch.spreadS <= slackS + MOST_WANDER * STRETCH_S * Number(!sampler.isCamera) &&
        partsBy(stretch, before) <= slackS + wanderS
      );
    }),
  );
  const isStraight = runs.every((run) => run.every((stretch) => partsBy(stretch, run[0]) <= slackS));
  if (!isSteady || (sampler.isCamera && !isStraight)) return null;

  const rows = fit.runs.map(({ first }) => starts[first]);
  // A clock of whole seconds was already into its first one when the samples began.
  const isLate = fit.runs[0].trusted > 0 && packets.rowOf(1) === starts[1];
  const startS = isLate ? Math.max(times[0], lagOf(packets, 1 / fs, 1)) : times[0];
  if (!isStraight) {
    const earlyS = runs[0][0].lagS - startS;
    for (const stretch of runs.flat()) stretch.lagS -= earlyS;
    for (const [i, run] of runs.entries()) followLags(times, rows[i], rows[i + 1] ?? times.length, run, 1 / fs);
    return timingOf(times, startS);
  }
  let lost = 0;
  const positions = rows.map((row, i) => {
    if (i > 0) lost += Math.max(0, Math.round((runs[i][0].lagS - runs[i - 1][runs[i - 1].length - 1].lagS) * fs));
    return row + lost;
  });
  return evenTiming({ rows, positions }, times.length, fs, startS);
}
