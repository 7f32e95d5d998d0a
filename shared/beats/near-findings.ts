import type { Estimate } from '../contract/analysis.ts';
import type { Span } from '../contract/time.ts';
import { type FindingParameters, findingsOf, limitsOf, stretchesOf } from './findings.ts';
import { isWideRun, runsOf } from './runs.ts';
import { joinWindows } from './series.ts';
import { overlaps } from './spans.ts';

/** Fewer beats in a row than a finding needs, and more than a steady heart shows. */
const SHORT_RUN = { slow: 3, fast: 8, wide: 3 };
/** So far from the window's rate, a stretch is not described by it. */
const DEPARTURE = 1.12;
/** The limit of `slow`, widened: three beats give a coarse rate. */
const NEARLY_SLOW = 1.12;

/** A window whose mean rate hides a run just short of a finding is doubtful, so that someone looks at it. */
export function doubtNearFindings(estimates: Estimate[], parameters: FindingParameters): Estimate[] {
  const findings = findingsOf(estimates, parameters);
  if (!findings) return estimates;
  const { slowBpm, fastBpm } = limitsOf(parameters);
  const stretches = stretchesOf(joinWindows(estimates), []);
  const unreported = <Run extends Span>(kind: string, runs: Run[]): Run[] =>
    runs.filter((run) => !findings.some((finding) => finding.kind === kind && overlaps(finding, run)));
  const wide = unreported('wide-run', runsOf(stretches, SHORT_RUN.wide, 0, isWideRun));
  const fast = unreported(
    'fast',
    runsOf(stretches, SHORT_RUN.fast, 0, (bpm) => bpm > fastBpm),
  );
  const slow = unreported(
    'slow',
    runsOf(stretches, SHORT_RUN.slow, 0, (bpm) => bpm < NEARLY_SLOW * slowBpm),
  );

  const hiddenIn = (window: Span, bpm: number): string | null => {
    if (wide.some((run) => overlaps(run, window))) return 'Three or four beats in a row may be ventricular.';
    const burst = fast.find((run) => overlaps(run, window) && run.highBpm > DEPARTURE * bpm);
    if (burst) return `For a few beats the rate rises to ${burst.highBpm.toFixed(0)} bpm.`;
    const lull = slow.find((run) => overlaps(run, window) && DEPARTURE * run.lowBpm < bpm);
    return lull ? `For a few beats the rate falls to ${lull.lowBpm.toFixed(0)} bpm.` : null;
  };
  return estimates.map((estimate) => {
    const { heartRate, reasonCode, reason } = estimate;
    const hidden = heartRate !== null && reasonCode !== 'rhythm' && hiddenIn(estimate, heartRate);
    if (!hidden) return estimate;
    return {
      ...estimate,
      confidence: 'doubtful',
      reasonCode: reasonCode ?? 'rhythm',
      reason: `${hidden} ${reason ?? 'Look at the signal.'}`,
    };
  });
}
