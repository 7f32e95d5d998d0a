import { withinIec } from '../../beats/rate.ts';
import type { Modality, Parameters } from '../../contract/analysis.ts';
import { correlation } from '../../dsp/statistics.ts';
import { agreementOf, type RatePair } from '../../review/summary.ts';
import { groupBy, type Membership, meanOf, present } from '../findings.ts';
import { type Measurement, UPPER_BOUND } from './measure.ts';
import { labelOf } from './names.ts';

export interface Variant {
  modality: Modality;
  method: string;
  inputSet: string;
  dimension: number | null;
  markovBand: NonNullable<Parameters['markovBand']> | null;
}

export interface WindowRow extends Membership, Variant, Measurement {
  startS: number;
  referenceBpm: number | null;
}

/** What a method said of one recording. */
export interface Notice extends Membership, Variant {
  text: string;
  /** How many it warned of. Null where it refused the recording. */
  windows: number | null;
}

/** One recording's part of a comparison. */
export interface Comparison {
  rows: WindowRow[];
  notices: Notice[];
}

export type Figures = Record<
  | 'coverage'
  | 'inputQuality'
  | 'quality'
  | 'gain'
  | 'maeBpm'
  | 'rmseBpm'
  | 'pearsonR'
  | 'biasBpm'
  | 'within2p5Bpm'
  | 'within5Bpm'
  | 'withinIec'
  | 'right'
  | 'wrong'
  | 'bestSelected',
  number | null
>;

/** One combination of ROI, method, input set, dimension, selector and band. */
export interface Choice extends Variant, Pick<WindowRow, 'roi' | 'selector'> {}

export interface Condition extends Choice {
  label: string;
  rows: WindowRow[];
  subjects: Map<string, Figures & Pick<Membership, 'group'>>;
}

/** The windows that have a rate and a reference. */
export const scoredOf = (rows: WindowRow[]): (WindowRow & RatePair)[] =>
  rows.filter((row): row is WindowRow & RatePair => row.bpm !== null && row.referenceBpm !== null);

export const subjectCount = (rows: WindowRow[]): number => new Set(rows.map(({ subject }) => subject)).size;

/**
 * Errors and shares are over the windows that have a rate; coverage says how many those are. `right` and `wrong` are
 * shares of all windows that have a reference.
 */
export function figuresOf(rows: WindowRow[]): Figures {
  const pairs = scoredOf(rows);
  const agreement = agreementOf(pairs);
  const within = (bpm: number): number | null =>
    meanOf(pairs.map((pair) => Number(Math.abs(pair.bpm - pair.referenceBpm) <= bpm)));
  const r =
    pairs.length > 2
      ? correlation(
          pairs.map(({ bpm }) => bpm),
          pairs.map(({ referenceBpm }) => referenceBpm),
        )
      : null;
  const referenced = present(rows.map(({ referenceBpm }) => referenceBpm)).length;
  const right = pairs.filter(({ bpm, referenceBpm }) => withinIec(bpm, referenceBpm)).length;
  return {
    coverage: meanOf(rows.map(({ bpm }) => Number(bpm !== null))),
    inputQuality: meanOf(rows.map((row) => (row.quality === null ? null : row.inputQuality))),
    quality: meanOf(rows.map((row) => row.quality)),
    gain: meanOf(
      rows.map(({ quality, inputQuality }) =>
        quality === null || inputQuality === null ? null : quality - inputQuality,
      ),
    ),
    maeBpm: agreement?.maeBpm ?? null,
    rmseBpm: agreement?.rmseBpm ?? null,
    pearsonR: Number.isFinite(r) ? r : null,
    biasBpm: agreement?.biasBpm ?? null,
    within2p5Bpm: within(2.5),
    within5Bpm: within(5),
    withinIec: agreement?.withinIec ?? null,
    right: referenced > 0 ? right / referenced : null,
    wrong: referenced > 0 ? (pairs.length - right) / referenced : null,
    bestSelected: meanOf(rows.map(({ isBest }) => (isBest === null ? null : Number(isBest)))),
  };
}

export const isBound = ({ selector }: Pick<Choice, 'selector'>): boolean => selector === UPPER_BOUND;

/** Of the subjects that have this figure. */
export const valuesOf = ({ subjects }: Condition, key: keyof Figures): number[] =>
  present([...subjects.values()].map((figures) => figures[key]));

const keyOf = ({ roi, method, inputSet, dimension, selector, markovBand }: Choice): string =>
  [roi, method, inputSet, dimension, selector, markovBand].join('\n');

/** A method with one signal chooses nothing, so it has no upper bound of its own. */
export function conditionsOf(rows: WindowRow[]): Condition[] {
  return [...groupBy(rows, keyOf).values()]
    .filter((own) => !isBound(own[0]) || own.some(({ isBest }) => isBest !== null))
    .map((own) => {
      const { modality, method, inputSet, dimension, markovBand, roi, selector } = own[0];
      const choice = { modality, method, inputSet, dimension, markovBand, roi, selector };
      const subjects = [...groupBy(own, (row) => row.subject)].map(
        ([subject, windows]) => [subject, { ...figuresOf(windows), group: windows[0].group }] as const,
      );
      return { ...choice, label: labelOf(choice), rows: own, subjects: new Map(subjects) };
    });
}
