import type { BeatKind } from './findings.ts';
import type { Span } from './time.ts';

/** The findings in which the intervals say nothing about the sinus node. */
export type BarringKind = 'fibrillation' | 'irregular' | 'pacing';

/** Why an interval is not normal-to-normal: by the stretch that it lies in, by its beats' kinds, or by its timing. */
export type Exclusion =
  | BarringKind
  | 'withheld'
  | 'doubtful'
  | 'unchecked'
  | 'seam'
  | 'ectopic'
  | 'paced'
  | 'premature'
  | 'after-premature'
  | 'long';

export interface BeatInterval {
  /** Of the beat that ends it. */
  timeS: number;
  ms: number;
  /** Of that beat. Null where the method does not tell them apart. */
  kind: BeatKind | null;
  /** Whether it begins at the beat that ends the one before it in the list. */
  isAdjacent: boolean;
  leftOut: Exclusion | null;
}

export interface TimeFigures {
  meanNnMs: number;
  sdnnMs: number;
  rmssdMs: number;
  /** Share of the successive differences that exceed 50 ms. */
  pnn50: number;
  sd1Ms: number;
  sd2Ms: number;
  /** Of adjacent normal intervals. */
  pairs: number;
}

export interface BandPowers {
  /** Null, as is the ratio, where no stretch is long enough. */
  lfMs2: number | null;
  hfMs2: number;
  lfHfRatio: number | null;
  /** Of the stretches behind them. */
  seconds: number;
}

export interface Episode extends Span {
  kind: BarringKind;
}

export interface Variability {
  /** A camera sees pulses, whose intervals also vary with their way to the skin. */
  of: 'beats' | 'pulses';
  intervals: number;
  /** The normal-to-normal ones. */
  counted: number;
  countedS: number;
  /** Of the analysed time, so that it includes stretches without beats. */
  leftOutShare: number;
  /** Numbers of intervals. */
  leftOut: Partial<Record<Exclusion, number>>;
  /** The standing findings of those kinds. A camera's include those of the ECG beside it. */
  episodes: Episode[];
  /** Whether pacing would have been found. */
  seesPacing: boolean;
  /** Null where `reason` says why there are none. */
  figures: TimeFigures | null;
  reasonCode: BarringKind | 'unfinished' | 'unchecked' | 'too-few' | 'abnormal' | 'unread' | null;
  reason: string | null;
  bands: BandPowers | null;
  /** What a reader of the figures must know, such as why a band is missing. */
  notes: string[];
}

/** From 0 Hz upwards. */
export interface Density {
  binHz: number;
  ms2PerHz: number[];
}

/** The figures, with what they were computed from. */
export interface VariabilityDetail {
  variability: Variability;
  intervals: BeatInterval[];
  density: Density | null;
}
