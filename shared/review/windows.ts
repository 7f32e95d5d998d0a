import type { Analysis, Estimate } from '../contract/analysis.ts';
import type { AnalysisView, Attention, Decision, Review, ReviewedWindow } from '../contract/review.ts';
import type { Span } from '../contract/time.ts';
import type { ReferenceReading } from '../reference/read.ts';
import { scoreWindow } from '../reference/score.ts';
import { beatWindowsOf, kindsOf } from './beats.ts';
import { combine } from './combine.ts';
import { cautionOn } from './decide.ts';
import { findingsView } from './findings.ts';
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

/** `other` is the analysis of the other modality, where there is one. `gaps` are the recording's. */
export function viewOf(
  { analysis, windows }: ReviewedAnalysis,
  other: ReviewedAnalysis | null,
  review: Review,
  gaps: Span[],
): AnalysisView {
  const combined = other && combine(analysis.parameters.modality, windows, other.windows);
  const beats = beatWindowsOf(windows, analysis.parameters, gaps);
  const camera = other?.analysis.parameters.modality === 'camera' && other.analysis.complete ? other : null;
  const pulse = camera && beatWindowsOf(camera.windows, camera.analysis.parameters, gaps);
  const findings = findingsView(analysis, beats, pulse, review.findingDecisions);
  const flagged = windows.map(
    (window, i): ReviewedWindow =>
      combined?.[i].disagree && !window.decision
        ? { ...window, attention: [...window.attention, 'modalities-disagree'] }
        : window,
  );
  return { analysis, windows: flagged, summary: summarise(windows), ...findings, combined };
}
