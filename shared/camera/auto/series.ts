import { judgeByFindings } from '../../beats/verdicts.ts';
import type { Estimate, Parameters } from '../../contract/analysis.ts';
import { withOwnBeats } from './beats/seams.ts';
import { isProven, isVouchedFor, silentWindows } from './beats/trust.ts';
import { RATES } from './evidence.ts';
import { COVERED } from './reasons.ts';
import { strideOf, track } from './track.ts';
import { curveAmong, judged, signsOf, type WindowEvidence } from './verdict.ts';

/** A lost track says nothing against the pulse, so the windows on its two sides still bear each other out. */
const unseenCurve = ({ reasonCode }: Estimate): Float64Array | null =>
  reasonCode === 'track-lost' ? new Float64Array(RATES.length) : null;

/** Judges each window among its neighbours. */
export function finish(windows: { estimate: Estimate; evidence: unknown }[], parameters: Parameters): Estimate[] {
  const { windowS, stepS } = parameters;
  const evidence = windows.map((window) => window.evidence as WindowEvidence | null);
  const stride = strideOf(windowS, stepS);
  const neighboursOf = (i: number): WindowEvidence[] => [evidence[i - stride] ?? [], evidence[i + stride] ?? []].flat();
  const beliefs = track(
    evidence.map((own, i) => (own ? curveAmong(own, neighboursOf(i)) : unseenCurve(windows[i].estimate))),
    windowS,
    stepS,
  );
  const estimates = windows.map(({ estimate }, i) => {
    const own = evidence[i];
    const isBelieved =
      !!own?.pulses &&
      isVouchedFor(
        own.pulses,
        neighboursOf(i).map(({ pulses }) => pulses),
      );
    if (!own) return estimate;
    // The pulse of the skin says nothing for a peak in what covers it.
    return own.showsSkin === false && neighboursOf(i).some(({ showsSkin }) => showsSkin)
      ? judged(estimate, { ...own, doubt: COVERED }, track([own.curve], windowS, stepS)[0], isBelieved)
      : judged(estimate, own, beliefs[i], isBelieved);
  });
  const silent = silentWindows(
    evidence.map((own, i) => ({
      calm: own?.calm,
      hasClearPulse: !!own?.pulses && isProven(own.pulses) && estimates[i].heartRate !== null,
    })),
  );
  const joined = estimates.map((estimate, i) => {
    const { start, end, heartRate, beats } = estimate;
    const isSilent = silent[i] && heartRate === null && beats.length === 0;
    return isSilent ? { ...estimate, signs: signsOf([{ start, end }]) } : withOwnBeats(estimate, estimates[i - 1]);
  });
  return judgeByFindings(joined, parameters);
}
