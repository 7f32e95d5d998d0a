import type { BeatWindow } from '../beats/series.ts';
import type { Analysis, Estimate } from '../contract/analysis.ts';
import type { AnalysisView, Attention, Decision, Review, ReviewedWindow } from '../contract/review.ts';
import type { Span } from '../contract/time.ts';
import type { ReferenceReading } from '../reference/read.ts';
import { scoreWindow } from '../reference/score.ts';
import { beatWindowsOf, kindsOf, ownBeatsOf } from './beats.ts';
import { combine } from './combine.ts';
import { cautionOn } from './decide.ts';
import { reviewFindings, type Search, searchFindings } from './findings.ts';
import { nearest, overlapping } from './overlap.ts';
import { carriedTo, heldRejections } from './rejections.ts';
import { summarise } from './summary.ts';

export interface EstimatedWindow {
  index: number;
  estimate: Estimate;
  reference: ReferenceReading;
}

function attentionFor(estimate: Estimate, earlierDecision: Decision | null): Attention[] {
  const attention: Attention[] = [];
  if (estimate.confidence === 'withheld' || estimate.confidence === 'doubtful') attention.push(estimate.confidence);
  if (estimate.selectorsDisagree) attention.push('selectors-disagree');
  if (earlierDecision) attention.push('earlier-decision');
  return attention;
}

/** Lays the reviewer's decisions and notes over an analysis's windows. */
export function reviewWindows(analysis: Analysis, windows: EstimatedWindow[], review: Review): ReviewedWindow[] {
  const { modality } = analysis.parameters;
  const spans = windows.map((window) => window.estimate);
  const decisions = review.decisions.filter((decision) => decision.modality === modality);
  const own = new Map(
    decisions.filter(({ analysisId }) => analysisId === analysis.id).map((decision) => [decision.start, decision]),
  );
  const elsewhere = overlapping(
    spans,
    decisions.filter(({ analysisId }) => analysisId !== analysis.id),
  );
  const notes = overlapping(
    spans,
    review.notes.filter((note) => note.modality === modality),
  );

  // What was signed in format 1 is not stored, so it is read by the rules of that time.
  const isAsSigned = review.signature !== null && !review.signature.seal;
  const held = heldRejections(analysis.id, spans, isAsSigned ? [] : decisions);

  return windows.map(({ index, estimate, reference }, i) => {
    const ownDecision = own.get(estimate.start) ?? null;
    const rejection = ownDecision?.verdict === 'rejected' ? undefined : held[i].at(0);
    const decision = rejection ? carriedTo(estimate, analysis.id, rejection) : ownDecision;
    const earlierDecision = rejection ?? (decision ? null : nearest(estimate, elsewhere[i]));
    const { start, end, heartRate, beats, component } = decision ?? estimate;
    const { error, acc } = scoreWindow({ start, end, heartRate, beats }, modality, reference);
    return {
      index,
      start,
      end,
      automatic: { ...estimate, ...scoreWindow(estimate, modality, reference) },
      decision,
      earlierDecision,
      notes: notes[i].map((note) => note.text),
      final: { heartRate, beats, component, error, acc: decision?.verdict === 'rejected' ? null : acc },
      beatKinds: kindsOf(beats, estimate),
      caution: decision && !isAsSigned ? cautionOn(decision) : null,
      attention: decision ? [] : attentionFor(estimate, earlierDecision),
    };
  });
}

export type ReviewedAnalysis = Pick<AnalysisView, 'analysis' | 'windows'>;

/** An analysis is immutable, so its findings change only with the reviewer's beats. */
function searchKey({ analysis, windows }: ReviewedAnalysis): unknown {
  const edited = windows.map(({ index, decision }) => [index, decision && ownBeatsOf(decision)]);
  return [analysis.id, analysis.complete, edited.filter(([, beats]) => beats)];
}

/**
 * `other` is the analysis of the other modality, where there is one. `gaps` are the recording's. `remembered` may
 * answer with an earlier search that had the same key: on half a day of beats, one takes a fifth of a second.
 */
export function viewOf(
  reviewed: ReviewedAnalysis,
  other: ReviewedAnalysis | null,
  review: Review,
  gaps: Span[],
  remembered = (_key: string, search: () => Search): Search => search(),
): AnalysisView {
  const { analysis, windows } = reviewed;
  const combined = other && combine(analysis.parameters.modality, windows, other.windows);
  const camera = other?.analysis.parameters.modality === 'camera' && other.analysis.complete ? other : null;
  const beatsOf = (one: ReviewedAnalysis): BeatWindow[] => beatWindowsOf(one.windows, one.analysis.parameters, gaps);
  const { found, findingSearch } = remembered(
    JSON.stringify([gaps, ...[reviewed, camera].map((one) => one && searchKey(one))]),
    () => searchFindings(analysis, beatsOf(reviewed), camera && beatsOf(camera)),
  );
  const decisions = review.findingDecisions.filter(({ modality }) => modality === analysis.parameters.modality);
  const findings = analysis.complete ? reviewFindings(found, decisions, analysis.id) : [];
  const flagged = windows.map(
    (window, i): ReviewedWindow =>
      combined?.[i].disagree && !window.decision
        ? { ...window, attention: [...window.attention, 'modalities-disagree'] }
        : window,
  );
  return { analysis, windows: flagged, summary: summarise(windows), findings, findingSearch, combined };
}
