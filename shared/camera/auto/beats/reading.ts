import { beatsWithin, rateFromBeats } from '../../../beats/rate.ts';
import { clipped, lengthOf, merged, overlaps, without } from '../../../beats/spans.ts';
import type { Span } from '../../../contract/time.ts';
import { argMax, dot, mean, median, sum } from '../../../dsp/statistics.ts';
import type { CameraWindow } from '../../../window.ts';
import { groupSize } from '../changes.ts';
import { timeOf, workingFs } from '../context.ts';
import type { Source } from '../sources.ts';
import { intervalsOf, type PulseFit } from './fit.ts';
import { withSeam } from './seams.ts';
import { stretched } from './shape.ts';
import { freezes, isSilent, lookOf, looksAlike, strengthsOf } from './view.ts';

/** What one source shows beat by beat. Whether it is a pulse at all is decided over the series. */
export interface PulseReading extends Pick<PulseFit, 'height' | 'explained' | 'evidence'> {
  component: string;
  /** Crests inside the readable spans. */
  beats: number[];
  readable: Span[];
  /** The mean rate of the window's beats; null unless they can be counted. */
  bpm: number | null;
  /** The mean rate of the best guess, outside rests. */
  roughBpm: number;
  /** The share of the window in which the fit is sure. */
  sureShare: number;
  isEven: boolean;
  /** It rises faster than it falls, and not in one jump. */
  isPulseShaped: boolean;
}

type Piece = PulseFit['cut'][number];

/** An onset is this near its true place: in seconds, and as a share of the beats beside it. */
const ONSET_REACH = { seconds: 0.17, share: 0.4 };
/** The most that the chances of a missed and of a false beat may add up to in one readable beat. */
const MOST_DOUBT = 0.25;
const HEIGHTS = [0.3, 2.5];
/** A beat is disturbed if its residual has this many times the usual power, and this much of a pulse's height squared. */
const DISTURBED = { ratio: 2.5, power: 0.04 };
/** The rate may be in doubt by this share. */
const RATE_DOUBT = 0.04;
/** A beat this near the window's edge may lie on either side. */
const EDGE_S = 0.1;
const EDGE_DOUBT = 0.16;
const LONGEST_RISE_S = 0.4;
/** In a wave that the pulses explain this well, the upstroke is sought so far before and after the onset. */
const CLEAN = 0.85;
const UPSTROKE = [
  { seconds: -0.17, share: 0.2 },
  { seconds: 0.4, share: 0.45 },
];
const STUMP_S = 0.5;
/** Around a lost track, stretches of this length are counted, if they make up this share of the window. */
const COUNTED = { leastS: 2, evenShare: 0.6, unevenShare: 0.75 };
const FEWEST_INTERVALS = 4;
const EVEN_SPREAD = 0.08;
/** A shorter rest cannot be tested for silence, and is judged as a beat is. */
const TESTED_REST_S = 1.7;
/** The filter carries the pulses this far into a rest. */
const RINGING_S = 0.4;

const centreOf = (weights: Float64Array): number =>
  dot(
    weights,
    weights.map((_, t) => t),
  ) / sum(weights) || 0;

/** Neighbouring rests become one. */
function joinedRests(cut: Piece[]): Piece[] {
  const pieces: Piece[] = [];
  for (const piece of cut) {
    const last = pieces.at(-1);
    if (last && !last.isPulse && !piece.isPulse) last.length += piece.length;
    else pieces.push({ ...piece });
  }
  return pieces;
}

interface Placed extends Piece {
  /** The mean of the onset's place, between samples. */
  onset: number;
  /** The chance that there is no such pulse, and the expected number of others that start inside this piece. */
  falseChance: number;
  missedChance: number;
}

function placed(pieces: Piece[], chances: Float64Array, fs: number): Placed[] {
  const reaches = pieces.map(({ length, isPulse }, i) =>
    isPulse
      ? Math.max(
          1,
          Math.floor(
            Math.min(ONSET_REACH.seconds * fs, ONSET_REACH.share * Math.min(length, pieces[i - 1]?.length ?? length)),
          ),
        )
      : 0,
  );
  const between = (from: number, to: number): Float64Array => chances.subarray(Math.max(0, from), Math.max(0, to));
  return pieces.map((piece, i) => {
    const { first, length, isPulse } = piece;
    const from = Math.max(0, first - reaches[i]);
    const near = between(from, first + reaches[i] + 1);
    const isPlaced = isPulse && first > reaches[i] && sum(near) > 0;
    return {
      ...piece,
      onset: isPlaced ? from + centreOf(near) : first,
      falseChance: isPlaced ? Math.max(0, 1 - sum(near)) : 0,
      missedChance: sum(between(first + reaches[i] + 1, first + length - (reaches[i + 1] ?? 0))),
    };
  });
}

/** For each piece, whether it is to be believed. */
function believed(
  window: CameraWindow,
  { area, changes }: Source,
  pieces: Placed[],
  residual: Float64Array,
): boolean[] {
  const [fs, group, levels] = [workingFs(window), groupSize(window.fs), area.levels()];
  const rangeOf = ({ first, length }: Piece): [number, number] => [
    Math.max(0, first),
    Math.min(residual.length, first + length),
  ];
  const framesOf = (piece: Piece): [number, number] => [rangeOf(piece)[0] * group, rangeOf(piece)[1] * group];
  const powers = pieces.map((piece) => mean(residual.subarray(...rangeOf(piece)).map((value) => value * value)));
  const mostPower = Math.max(DISTURBED.ratio * median(powers), DISTURBED.power);
  const pulses = pieces.filter(({ isPulse }) => isPulse);
  const strengthOf = strengthsOf(changes, fs);
  const pulseStrength = median(pulses.map((piece) => strengthOf(...rangeOf(piece)).whole));
  return pieces.map((piece, i) => {
    const { isPulse, height, falseChance, missedChance } = piece;
    const [from, to] = rangeOf(piece);
    const isSure = falseChance + missedChance < MOST_DOUBT && powers[i] < mostPower;
    if (isPulse) return isSure && height > HEIGHTS[0] && height < HEIGHTS[1];
    const look = lookOf(levels, ...framesOf(piece));
    const beside = [pieces[i - 1], pieces[i + 1]].filter(Boolean);
    if (
      !beside.every((other) => looksAlike(look, lookOf(levels, ...framesOf(other)))) ||
      freezes(levels, ...framesOf(piece))
    )
      return false;
    if (to - from < TESTED_REST_S * fs) return isSure;
    const margin = Math.round(RINGING_S * fs);
    return isSilent(strengthOf(from + margin, to - margin), pulseStrength);
  });
}

/** A beat on the window's edge counts half, and a doubtful one by its chance. Null if either matters too much. */
function rateOf(span: Span, onsetsS: number[], inside: Placed[]): number | null {
  const rates = [-EDGE_S, EDGE_S].flatMap((early) =>
    [-EDGE_S, EDGE_S].map(
      (late) => rateFromBeats(beatsWithin(onsetsS, { start: span.start + early, end: span.end + late })) ?? 0,
    ),
  );
  const [low, high] = [Math.min(...rates), Math.max(...rates)];
  const intervals = beatsWithin(onsetsS, span).length - 1;
  const [missed, invented] = [
    sum(inside.map(({ missedChance }) => missedChance)),
    sum(inside.map(({ falseChance }) => falseChance)),
  ];
  if (intervals < 2 || (high - low) / EDGE_DOUBT / low + (missed + invented) / RATE_DOUBT / intervals > 1) return null;
  return ((low + high) / 2) * (1 + (missed - invented) / intervals);
}

/** The mean over the stretches that lie between the `unseen` ones. */
function rateBetween(
  window: Span,
  unseen: Span[],
  isEven: boolean,
  rateIn: (stretch: Span) => number | null,
): number | null {
  const stretches = without([window], unseen).filter((stretch) => lengthOf(stretch) >= COUNTED.leastS);
  const countedS = sum(stretches.map(lengthOf));
  const parts = stretches.map((stretch) => (rateIn(stretch) ?? Number.NaN) * (lengthOf(stretch) / countedS));
  return countedS < (isEven ? COUNTED.evenShare : COUNTED.unevenShare) * lengthOf(window) ? null : sum(parts) || null;
}

/** The middle of the pulse's top, which noise moves less than its highest sample. */
function crestOf(pulse: Float64Array): number {
  const least = 0.8 * Math.max(...pulse);
  return centreOf(pulse.map((value) => Math.max(0, value - least)));
}

/** The middle of the rise among these slopes. */
function upstrokeOf(slopes: Float64Array): number {
  return centreOf(slopes.map((slope) => Math.max(0, slope) ** 3));
}

/** The fit shifts a pulse to suit its whole outline. Where there is little noise, its upstroke times it better. */
function onUpstrokes(pieces: Placed[], changes: Float64Array, usual: Float64Array, fs: number): Placed[] {
  const delay = upstrokeOf(usual.map((value, t) => value - (usual[t - 1] ?? value)));
  return pieces.map((piece) => {
    const [from, to] = UPSTROKE.map(
      ({ seconds, share }) =>
        piece.first + Math.round(Math.sign(seconds) * Math.min(Math.abs(seconds) * fs, share * piece.length)),
    );
    if (from < 0 || to > changes.length) return piece;
    return { ...piece, onset: from + upstrokeOf(changes.subarray(from, to).map((change) => -change)) - delay };
  });
}

function isPulseShaped(pulse: Float64Array, fs: number): boolean {
  const crest = argMax(pulse);
  const foot = Math.min(...pulse.subarray(0, crest + 1));
  const rise = pulse.findIndex((value) => value > foot + 0.8 * (pulse[crest] - foot));
  return rise <= Math.min(LONGEST_RISE_S * fs, 0.45 * pulse.length);
}

export function readingOf(window: CameraWindow, source: Source, fit: PulseFit): PulseReading {
  const { shape, height, explained, evidence } = fit;
  const fs = workingFs(window);
  const pieces = placed(joinedRests(fit.cut), fit.onsetChances, fs);
  const spanOf = ({ first, length }: Piece): Span => ({
    start: timeOf(window, first - 0.5),
    end: timeOf(window, first + length - 0.5),
  });
  const isSeen = (piece: Piece): boolean => !window.held?.some((span) => overlaps(span, spanOf(piece)));
  const beliefs = believed(window, source, pieces, fit.residual).map(
    (isBelieved, i) => isBelieved && isSeen(pieces[i]),
  );
  const spansOf = (chosen: Piece[]): Span[] => clipped(merged(chosen.map(spanOf), 1e-6), window);
  const readable = spansOf(pieces.filter((_, i) => beliefs[i]));
  // Where the recording ends, the stump of a last beat is always in doubt.
  const isStump = ({ first, length }: Piece): boolean =>
    first + length >= fit.residual.length && first >= fit.residual.length - STUMP_S * fs;
  const inside = pieces.filter((piece) => overlaps(spanOf(piece), window) && !isStump(piece) && isSeen(piece));
  const pulses = pieces.filter(({ isPulse }) => isPulse);
  const sureLengths = pieces.flatMap(({ isPulse, first, length }, i) =>
    isPulse && first >= 0 && beliefs[i] && beliefs[i + 1] && pieces[i + 1].isPulse ? length : [],
  );
  const lengths = sureLengths.length >= FEWEST_INTERVALS ? sureLengths : intervalsOf(pulses, fs);
  const usual = stretched(shape, Math.round(median(lengths)), fs);
  const timed = explained > CLEAN ? onUpstrokes(pieces, source.changes, usual, fs) : pieces;
  // One delay for all, so that the intervals are those of the onsets, which are placed best.
  const crestsS = timed
    .filter(({ isPulse }, i) => isPulse && beliefs[i])
    .map(({ onset }) => Math.round(1e4 * timeOf(window, onset + crestOf(usual))) / 1e4);
  const isDisturbed = inside.some(
    (piece) =>
      !beliefs[pieces.indexOf(piece)] && (!piece.isPulse || piece.falseChance + piece.missedChance < MOST_DOUBT),
  );
  const isEven =
    mean(lengths.map((length) => Math.max(0, Math.abs(length - median(lengths)) - 0.5))) <
    EVEN_SPREAD * median(lengths);
  const onsetsS = pulses.filter((piece) => piece.first > 0 && isSeen(piece)).map(({ onset }) => timeOf(window, onset));
  const rateIn = (stretch: Span): number | null =>
    rateOf(
      stretch,
      onsetsS,
      inside.filter((piece) => overlaps(spanOf(piece), stretch)),
    );
  return {
    component: source.id,
    height,
    explained,
    evidence,
    beats: beatsWithin(crestsS, withSeam(window)),
    readable,
    bpm: isDisturbed ? null : rateBetween(window, spansOf(pieces.filter((piece) => !isSeen(piece))), isEven, rateIn),
    roughBpm: (60 * fs) / mean(lengths),
    sureShare: sum(readable.map(lengthOf)) / lengthOf(window),
    isEven,
    isPulseShaped: isPulseShaped(usual, fs),
  };
}
