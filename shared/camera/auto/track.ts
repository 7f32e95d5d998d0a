import { zeroRows } from '../../dsp/matrix.ts';
import { argMax, dot, sum } from '../../dsp/statistics.ts';
import { weighted } from '../published/colour-projections.ts';
import { RATES, STEP_BPM } from './evidence.ts';

/** What is believed of one window, given its own evidence and that of the windows around it. */
export interface Belief {
  /** Index into RATES. */
  rate: number;
  /** The probability that there is a pulse, and that its rate is near this one. */
  probability: number;
}

/** A rate drifts by about this share of itself in ten seconds. */
const DRIFT = 0.04;
/** Chances, from one window to the next, of a jump to any rate and of the pulse going out of or coming into view. */
const JUMP = 0.03;
const VANISH = 0.05;
const APPEAR = 0.02;
const NEAR_SHARE = 0.06;
/** Breathing, ventilators and vasomotion have harmonics in the lowest rates, and hearts rarely beat there. */
const PRIOR = RATES.map((bpm) => (bpm < 48 ? Math.exp((bpm - 48) / 3) : bpm > 200 ? 0.3 : 1));
const PRIOR_SUM = sum(PRIOR);
/** The last state is "no pulse in view". */
const NONE = RATES.length;

/** Before the first window, a pulse is as likely to be in view as the two chances make it in the long run. */
const IN_VIEW = APPEAR / (APPEAR + VANISH);
const START = Float64Array.of(...PRIOR.map((weight) => (IN_VIEW * weight) / PRIOR_SUM), 1 - IN_VIEW);

const normalised = (values: Float64Array): Float64Array => {
  const total = sum(values);
  return values.map((value) => value / total);
};

/** transitions[from][to] */
function transitionsOver(stepS: number): Float64Array[] {
  const rows = zeroRows(NONE + 1, NONE + 1);
  for (let from = 0; from < NONE; from++) {
    const [row, widthBpm] = [rows[from], Math.max(STEP_BPM, DRIFT * RATES[from] * Math.sqrt(stepS / 10))];
    for (let to = 0; to < NONE; to++) {
      const spread = 1 + ((RATES[to] - RATES[from]) / widthBpm) ** 2 / 5;
      row[to] = Math.sqrt(PRIOR[to]) / (spread * spread * spread);
    }
    const staying = (1 - JUMP - VANISH) / sum(row);
    for (let to = 0; to < NONE; to++) row[to] = staying * row[to] + (JUMP * PRIOR[to]) / PRIOR_SUM;
    row[NONE] = VANISH;
  }
  rows[NONE].set([...PRIOR.map((weight) => (APPEAR * weight) / PRIOR_SUM), 1 - APPEAR]);
  return rows;
}

function beliefOf(posterior: Float64Array): Belief {
  const rate = argMax(posterior, 0, NONE);
  const reach = Math.round(Math.max(4, NEAR_SHARE * RATES[rate]) / STEP_BPM);
  return { rate, probability: sum(posterior.subarray(Math.max(0, rate - reach), Math.min(NONE, rate + reach + 1))) };
}

/** The forward-backward algorithm over windows that do not overlap. Null evidence is a window with no pulse in view. */
function follow(evidence: (ArrayLike<number> | null)[], transitions: Float64Array[]): Belief[] {
  const likelihoods = evidence.map((own) =>
    new Float64Array(NONE + 1).map((_, state) => (state === NONE ? 1 : own ? Math.exp(own[state]) : 0)),
  );
  const forward: Float64Array[] = [];
  for (const likelihood of likelihoods) {
    const before = forward.at(-1);
    const expected = before ? weighted(transitions, before) : START;
    forward.push(normalised(expected.map((chance, state) => chance * likelihood[state])));
  }
  const beliefs: Belief[] = [];
  let after: Float64Array = new Float64Array(NONE + 1).fill(1);
  for (let i = evidence.length - 1; i >= 0; i--) {
    const later = after;
    beliefs[i] = beliefOf(normalised(forward[i].map((chance, state) => chance * later[state])));
    const onward = later.map((chance, state) => chance * likelihoods[i][state]);
    after = normalised(Float64Array.from(transitions, (row) => dot(row, onward)));
  }
  return beliefs;
}

/** How many steps lead to the next window that does not overlap. */
export const strideOf = (windowS: number, stepS: number): number => Math.ceil(windowS / stepS - 1e-9);

const transitionsByStep = new Map<number, Float64Array[]>();

/**
 * Overlapping windows share their noise, so each is judged with those that it does not overlap. Near the recording's ends
 * there are none on one side, and the outermost window stands in, for the share of it that lies beyond.
 */
export function track(evidence: (ArrayLike<number> | null)[], windowS: number, stepS: number): Belief[] {
  const stride = strideOf(windowS, stepS);
  const transitions = transitionsByStep.get(stride * stepS) ?? transitionsOver(stride * stepS);
  transitionsByStep.set(stride * stepS, transitions);
  const beyond = (outermost: number, inner: number): number[][] => {
    const [own, share] = [evidence[outermost], (Math.abs(outermost - inner) * stepS) / windowS];
    return own && share > 0 ? [Array.from(own, (value) => share * value)] : [];
  };
  const chains = Array.from({ length: Math.min(stride, evidence.length) }, (_, first) => {
    const chain = evidence.filter((_own, i) => i % stride === first);
    const [before, after] = [beyond(0, first), beyond(evidence.length - 1, first + stride * (chain.length - 1))];
    return follow([...before, ...chain, ...after], transitions).slice(before.length);
  });
  return evidence.map((_, i) => chains[i % stride][Math.floor(i / stride)]);
}
