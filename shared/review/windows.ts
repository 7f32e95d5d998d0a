import type { BeatWindow } from '../beats/series.ts';
import type { Analysis, Estimate, Modality } from '../contract/analysis.ts';
import type { AnalysisView, Attention, Decision, Review, ReviewedWindow } from '../contract/review.ts';
import type { Span } from '../contract/time.ts';
import type { Variability } from '../contract/variability.ts';
import type { ReferenceReading } from '../reference/read.ts';
import { scoreWindow } from '../reference/score.ts';
import { beatWindowsOf, kindsOf, ownBeatsOf } from './beats.ts';
import { combine } from './combine.ts';
import { cautionOn } from './decide.ts';
import { isStanding } from './finding-words.ts';
import { reviewFindings, searchFindings } from './findings.ts';
import { standingOf } from './intervals.ts';
import { nearest, overlapping } from './overlap.ts';
import { carriedTo, heldRejections } from './rejections.ts';
import { allIntervalFigures, summarise } from './summary.ts';
import { episodesIn, variabilityFields, variabilityOf } from './variability.ts';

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

/** What was signed in format 1 is not stored, so it is read by the rules of that time. */
const isSignedInFormat1 = ({ signature }: Review): boolean => signature !== null && !signature.seal;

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

  const isAsSigned = isSignedInFormat1(review);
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

type Remembered = <Value>(name: string, key: string, work: () => Value) => Value;

/** An analysis is immutable, so its findings change only with the reviewer's beats. */
function searchKey({ analysis, windows }: ReviewedAnalysis): unknown {
  const edited = windows.map(({ index, decision }) => [index, decision && ownBeatsOf(decision)]);
  return [analysis.id, analysis.complete, edited.filter(([, beats]) => beats)];
}

/**
 * `other` is the analysis of the other modality, where there is one. `gaps` are the recording's. `remembered` may
 * answer with an earlier result of that name and key: on half a day of beats, each takes a fifth of a second.
 */
export function viewOf(
  reviewed: ReviewedAnalysis,
  other: ReviewedAnalysis | null,
  review: Review,
  gaps: Span[],
  remembered: Remembered = (_name, _key, work) => work(),
): AnalysisView {
  const { analysis, windows } = reviewed;
  const combined = other && combine(analysis.parameters.modality, windows, other.windows);
  const beatsOf = (one: ReviewedAnalysis): BeatWindow[] => beatWindowsOf(one.windows, one.analysis.parameters, gaps);
  const search = (
    one: ReviewedAnalysis,
    camera: ReviewedAnalysis | null,
  ): Pick<AnalysisView, 'findings' | 'findingSearch'> => {
    const { id, parameters, complete } = one.analysis;
    const { found, findingSearch } = remembered(
      id,
      JSON.stringify([gaps, ...[one, camera].map((each) => each && searchKey(each))]),
      () => searchFindings(one.analysis, beatsOf(one), camera && beatsOf(camera)),
    );
    const decisions = review.findingDecisions.filter(({ modality }) => modality === parameters.modality);
    return { findings: complete ? reviewFindings(found, decisions, id) : [], findingSearch };
  };
  const finished = (one: ReviewedAnalysis | null, modality: Modality): ReviewedAnalysis | null =>
    one?.analysis.parameters.modality === modality && one.analysis.complete ? one : null;
  const { findings, findingSearch } = search(reviewed, finished(other, 'camera'));

  // A camera cannot see pacing or ventricular fibrillation, and the ECG beside it can.
  const ecg = finished(other, 'ecg');
  const seen = ecg && search(ecg, finished(reviewed, 'camera'));
  const beside = seen
    ? { episodes: episodesIn(seen.findings.filter(isStanding)), seesPacing: seen.findingSearch.lookedFor }
    : undefined;
  const variabilityKey = JSON.stringify([
    ...[gaps, searchKey(reviewed), beside, windows.map(standingOf)],
    findings.map((finding) => [finding.id, finding.kind, isStanding(finding)]),
  ]);
  const measure = (): Variability => variabilityOf({ ...reviewed, findings, findingSearch }, gaps, beside).variability;
  const variability =
    isSignedInFormat1(review) && review.signature?.analysisIds.includes(analysis.id)
      ? allIntervalFigures(windows)
      : variabilityFields(remembered(`${analysis.id}/variability`, variabilityKey, measure));
  const flagged = windows.map(
    (window, i): ReviewedWindow =>
      combined?.[i].disagree && !window.decision
        ? { ...window, attention: [...window.attention, 'modalities-disagree'] }
        : window,
  );
  return {
    analysis,
    windows: flagged,
    summary: { ...summarise(windows), ...variability },
    findings,
    findingSearch,
    combined,
  };
}
