import { quantileOf, sampled } from './steps.ts';

// A packet's lag is its stamp less the time that the rows before it take at the sampler's rate. Jitter, or a stall
// that is caught up, raises the lag for a moment. Only a drop-out raises it for good.

export interface Packets {
  count: number;
  sizeOf(packet: number): number;
  /** The row whose stamp is trusted. */
  rowOf(packet: number): number;
  timeOf(packet: number): number;
}

export interface Fit {
  stepS: number;
  /** How far jitter may move a stamp. */
  jitterS: number;
  /** Stretches of packets with no drop-out. Those before `trusted` were cut short, and their stamps mislead. */
  runs: { first: number; trusted: number; end: number }[];
}

/** Packets on either side of a drop-out that must bear it out. */
const WITNESSES = 8;
/** The band of uniform jitter is 3.4 times the median change from one packet to the next. */
const JITTER_BAND = 4;
/** A drop-out loses whole packets. Rounding moves a stamp by half of one at most. */
const PACKET_SHARE = 0.6;
const LONGEST_HIDDEN_S = 0.5;
const SLOPE_SPAN_S = 0.25;

export const lagOf = (packets: Packets, stepS: number, packet: number): number =>
  packets.timeOf(packet) - packets.rowOf(packet) * stepS;

export const lagChanges = (packets: Packets, stepS: number): Float64Array =>
  sampled(1, packets.count, (i) => Math.abs(lagOf(packets, stepS, i) - lagOf(packets, stepS, i - 1)));

/** The median over short spans, few of which hold a drop-out. */
export function roughStep({ count, rowOf, timeOf }: Packets): number {
  const slopes = (span: number): Float64Array =>
    sampled(span, count, (i) => (timeOf(i) - timeOf(i - span)) / (rowOf(i) - rowOf(i - span)));
  const packetS = quantileOf(
    sampled(1, count, (i) => Math.abs(timeOf(i) - timeOf(i - 1))),
    0.5,
  );
  return quantileOf(slopes(Math.max(1, Math.min(count >> 2, Math.round(SLOPE_SPAN_S / packetS)))), 0.5);
}

function runsOf(packets: Packets, stepS: number, jitterS: number): Fit['runs'] {
  const { count, sizeOf } = packets;
  const lag = (packet: number): number => lagOf(packets, stepS, packet);
  const runFrom = (first: number): Fit['runs'][number] => {
    const isCutShort = first + 2 < count && sizeOf(first) < 0.9 * sizeOf(first + 1) && lag(first) < lag(first + 1);
    return { first, trusted: first + Number(isCutShort), end: count };
  };
  const runs = [runFrom(0)];
  let worstS = 0;
  for (let packet = 1; packet < count; packet++) {
    const run = runs[runs.length - 1];
    let floorS = Number.POSITIVE_INFINITY;
    for (let i = Math.max(run.trusted, packet - WITNESSES); i < packet; i++) floorS = Math.min(floorS, lag(i));
    const packetS = Math.max(sizeOf(packet - 1), sizeOf(packet)) * stepS;
    const leastS = Math.max(1.5 * stepS, jitterS, Math.min(LONGEST_HIDDEN_S, PACKET_SHARE * packetS));
    // The last packets have too few after them to show that they were only late.
    const limitS = floorS + leastS + (packet + 2 >= count ? worstS : 0);
    let isLasting = lag(packet) > limitS;
    for (let i = packet + 1; isLasting && i < count; i++) {
      const isCatchingUp = lag(i - 1) - lag(i) > (sizeOf(i) * stepS) / 2;
      if (i >= packet + WITNESSES && !isCatchingUp) break;
      isLasting = lag(i) > limitS;
    }
    if (isLasting) {
      run.end = packet;
      runs.push(runFrom(packet));
    } else worstS = Math.max(worstS, lag(packet) - floorS);
  }
  return runs;
}

/** The least-squares slope that the runs share, without the packets that a stall held up. */
function fittedStep(packets: Packets, { stepS, jitterS, runs }: Fit): number {
  let [covariance, variance] = [0, 0];
  const packetS = (packets.rowOf(packets.count - 1) / packets.count) * stepS;
  const stallS = 2 * jitterS + Math.max(2 * stepS, PACKET_SHARE * packetS);
  const lag = (packet: number): number => lagOf(packets, stepS, packet);
  for (const { first, trusted, end } of runs) {
    let [n, sumX, sumY, sumXx, sumXy] = [0, 0, 0, 0, 0];
    for (let i = trusted; i < end; i++) {
      let laterS = lag(i);
      for (let j = i + 1; j < Math.min(end, i + WITNESSES); j++) laterS = Math.min(laterS, lag(j));
      const isHeldUp = lag(i) - laterS > stallS;
      // The last packet may be cut short, or late.
      if (isHeldUp || (i === end - 1 && end - first > WITNESSES)) continue;
      const [x, y] = [packets.rowOf(i) - packets.rowOf(trusted), lag(i) - lag(trusted)];
      n++;
      sumX += x;
      sumY += y;
      sumXx += x * x;
      sumXy += x * y;
    }
    covariance += n > 1 ? sumXy - (sumX * sumY) / n : 0;
    variance += n > 1 ? sumXx - (sumX * sumX) / n : 0;
  }
  return variance > 0 ? stepS + covariance / variance : stepS;
}

/** The rate shows the drop-outs and they correct the rate, so each is found twice. */
export function fitRuns(packets: Packets, roughStepS: number): Fit {
  let fit: Fit = { stepS: roughStepS, jitterS: 0, runs: [] };
  for (let round = 0; round < 2; round++) {
    const jitterS = JITTER_BAND * quantileOf(lagChanges(packets, fit.stepS), 0.5);
    fit = { stepS: fit.stepS, jitterS, runs: runsOf(packets, fit.stepS, jitterS) };
    fit.stepS = fittedStep(packets, fit);
  }
  return fit;
}
