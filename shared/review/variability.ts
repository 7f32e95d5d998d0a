import { stretchesOf } from '../beats/findings.ts';
import { BANDS, intervalSpectrum } from '../beats/interval-spectrum.ts';
import { irregularFindings } from '../beats/irregular.ts';
import { CAPTURE_S } from '../beats/pacing.ts';
import { joinWindows } from '../beats/series.ts';
import { clipped, lengthOf, merged, overlaps, without } from '../beats/spans.ts';
import { isNormal, timeFigures } from '../beats/variability.ts';
import type { Parameters } from '../contract/analysis.ts';
import type { Finding } from '../contract/findings.ts';
import type { AnalysisView, ReviewedFinding, Summary } from '../contract/review.ts';
import type { Span } from '../contract/time.ts';
import type { BarringKind, Episode, Exclusion, Variability, VariabilityDetail } from '../contract/variability.ts';
import { sum } from '../dsp/statistics.ts';
import { counted, percent } from '../text/format.ts';
import { elapsed } from '../time/display.ts';
import { beatWindowsOf } from './beats.ts';
import { isStanding } from './finding-words.ts';
import { type BeatSource, intervalsOf } from './intervals.ts';
import { isTrusted } from './summary.ts';
import { EXCLUSIONS } from './variability-words.ts';

const BARRING_KINDS: BarringKind[] = ['fibrillation', 'irregular', 'pacing'];
/** A finding's ends are not exact, and the sinus node takes a while to recover. */
const MARGIN_S = 30;
/** With more of it than this, what lies between the findings is likely the same rhythm, only not found. */
const MOST_BARRED_SHARE = 0.05;
/** Where timing alone finds more than this, it misses some too. So many ventricular beats only earn a note. */
const MOST_ABNORMAL_SHARE = 0.2;
const MISTIMED: Exclusion[] = ['premature', 'after-premature', 'long'];
/** Of the analysed time. */
const MOST_LEFT_OUT_SHARE = 0.5;
const FEWEST_PAIRS = 5;
/** The Task Force's short-term recording, less the part of a beat that is lost at each end. */
const STANDARD_S = 295;

type Withheld = [code: NonNullable<Variability['reasonCode']>, reason: string];

type Reading = Pick<AnalysisView, 'analysis' | 'windows' | 'findings' | 'findingSearch'>;

type Beside = Pick<Variability, 'episodes' | 'seesPacing'>;

interface Barred {
  kind: BarringKind;
  found: Span[];
  /** With their margins. */
  spans: Span[];
}

const widened = ({ start, end }: Span): Span => ({ start: start - MARGIN_S, end: end + MARGIN_S });
const secondsIn = (spans: Span[]): number => sum(merged(spans).map(lengthOf));
const barredText = (barred: Barred[]): string =>
  barred.map(({ kind, found }) => `${EXCLUSIONS[kind]} for ${elapsed(Math.ceil(secondsIn(found)))}`).join(' and ');

/** For a method that looks for no findings, since its beats can still show atrial fibrillation. */
function irregularIn({ windows, beatWindows }: BeatSource): Finding[] {
  const series = { ...joinWindows(beatWindows), readable: merged(windows.filter(isTrusted)) };
  return irregularFindings(stretchesOf(series, []));
}

export function episodesIn(findings: Finding[]): Episode[] {
  return BARRING_KINDS.flatMap((kind) =>
    findings.filter((finding) => finding.kind === kind).map(({ start, end }) => ({ kind, start, end })),
  );
}

function barredBy(episodes: Episode[], analysed: Span[]): Barred[] {
  const whole = { start: analysed[0].start, end: analysed[analysed.length - 1].end };
  return BARRING_KINDS.flatMap((kind) => {
    const found = merged(episodes.filter((episode) => episode.kind === kind && overlaps(widened(episode), whole)));
    const spans = clipped(merged(found.map(widened)), whole);
    return spans.length > 0 ? { kind, found, spans } : [];
  });
}

function byRhythm(barred: Barred[], analysed: Span[]): Withheld | null {
  const freeS = secondsIn(without(analysed, merged(barred.flatMap(({ spans }) => spans))));
  if (barred.length === 0 || freeS >= (1 - MOST_BARRED_SHARE) * secondsIn(analysed)) return null;
  const longest = barred.reduce((a, b) => (secondsIn(b.found) > secondsIn(a.found) ? b : a));
  return [longest.kind, `Variability has no meaning in this rhythm: ${barredText(barred)}.`];
}

/** Among themselves and the intervals that nothing is wrong with. */
function shareOf(reasons: Exclusion[], { counted: normal, leftOut }: Variability): number {
  const count = sum(reasons.map((reason) => leftOut[reason] ?? 0));
  return count > 1 ? count / (count + normal + (leftOut.seam ?? 0)) : 0;
}

function byAmount(measured: Variability): Withheld | null {
  const { counted: normal, leftOut, leftOutShare, figures } = measured;
  const isThin = !figures || leftOutShare > MOST_LEFT_OUT_SHARE;
  const limit = (share: number, of: string, most: number): string =>
    `${percent(share)} of the ${of}, and the limit is ${percent(most)}.`;
  const [paced, early] = [shareOf(['paced'], measured), shareOf(MISTIMED, measured)];
  if (isThin && (leftOut.unchecked ?? 0) > normal)
    return [
      'unchecked',
      "A published method's beats are not quality-checked. They count once their windows are accepted.",
    ];
  if (paced > MOST_ABNORMAL_SHARE)
    return ['pacing', `Too many beats seem paced: they touch ${limit(paced, 'intervals', MOST_ABNORMAL_SHARE)}`];
  if (early > MOST_ABNORMAL_SHARE)
    return [
      'abnormal',
      `Too many beats are early or missed: they touch ${limit(early, 'intervals', MOST_ABNORMAL_SHARE)}`,
    ];
  if (!isThin) return null;
  if (shareOf(['ectopic'], measured) > MOST_ABNORMAL_SHARE)
    return [
      'abnormal',
      `Too much is left out, with many ventricular beats: ${limit(leftOutShare, 'analysed time', MOST_LEFT_OUT_SHARE)}`,
    ];
  if (!figures) return ['too-few', `Too few beats can be believed: that leaves ${counted(normal, 'normal interval')}.`];
  return ['unread', `Too much is left out: ${limit(leftOutShare, 'analysed time', MOST_LEFT_OUT_SHARE)}`];
}

function notesOn(measured: Variability, barred: Barred[], analysedS: number): string[] {
  const { of, figures, bands, seesPacing } = measured;
  const lacking = (band: keyof typeof BANDS): string =>
    `an unbroken stretch of ${BANDS[band].leastS / 60} min of mostly normal intervals, and there is none.`;
  return [
    of === 'pulses' &&
      'This is pulse variability, from a camera. It is less exact than that of an ECG, and tends to read higher.',
    barred.length > 0 && `The figures describe only what lies more than ${MARGIN_S} s from ${barredText(barred)}.`,
    shareOf(['ectopic', ...MISTIMED], measured) > MOST_ABNORMAL_SHARE &&
      `Over ${percent(MOST_ABNORMAL_SHARE)} of the intervals are next to an abnormal beat, which also disturbs the normal ones after it.`,
    !seesPacing && 'Pacing was not looked for. The figures have no meaning if the heart is paced.',
    analysedS < STANDARD_S &&
      'Less than 5 min was analysed, so the figures cannot be compared with those of a standard recording.',
    !bands && `No LF or HF power: even HF needs ${lacking('hf')}`,
    bands?.lfMs2 === null && `No LF power: it needs ${lacking('lf')}`,
    bands &&
      figures &&
      1000 / figures.meanNnMs < 2 * BANDS.hf.toHz &&
      'At this slow rate, the beats cannot show all of the HF band.',
  ].filter((note) => typeof note === 'string');
}

function nothingMeasured({ modality }: Parameters): Variability {
  return {
    of: modality === 'camera' ? 'pulses' : 'beats',
    ...{ intervals: 0, counted: 0, countedS: 0, leftOutShare: 1, leftOut: {}, episodes: [], seesPacing: false },
    ...{ figures: null, reasonCode: null, reason: null, bands: null, notes: [] },
  };
}

/** Up to the beat that the last spike would have set off. */
function dismissedPacing(findings: ReviewedFinding[]): Span[] {
  const dismissed = findings.filter(
    (one) => one.automatic?.kind === 'pacing' && (one.kind !== 'pacing' || !isStanding(one)),
  );
  return merged(dismissed.map(({ start, end }) => ({ start, end: end + CAPTURE_S.latest })));
}

/** `beside` is what is known of the rhythm from the other modality. */
export function variabilityOf(
  view: Reading,
  gaps: Span[],
  beside: Beside = { episodes: [], seesPacing: false },
): VariabilityDetail {
  const { analysis, windows, findings, findingSearch } = view;
  const { parameters } = analysis;
  // Until the last window is in, the findings that would bar the figures are not known.
  if (!analysis.complete || windows.length === 0) {
    const reason = 'The analysis has not finished.';
    return {
      variability: { ...nothingMeasured(parameters), reasonCode: 'unfinished', reason },
      intervals: [],
      density: null,
    };
  }
  const source = { parameters, windows, gaps, beatWindows: beatWindowsOf(windows, parameters, gaps) };
  const analysed = merged(windows);
  const own = episodesIn([...findings.filter(isStanding), ...(findingSearch.lookedFor ? [] : irregularIn(source))]);
  const barred = barredBy([...own, ...beside.episodes], analysed);
  const intervals = intervalsOf(source, barred, dismissedPacing(findings));

  const leftOut: Variability['leftOut'] = {};
  for (const { leftOut: reason } of intervals) if (reason) leftOut[reason] = (leftOut[reason] ?? 0) + 1;
  const normalMs = intervals.filter(isNormal).map(({ ms }) => ms);
  const [countedS, analysedS] = [sum(normalMs) / 1000, secondsIn(analysed)];
  const measured: Variability = {
    ...nothingMeasured(parameters),
    ...{ intervals: intervals.length, counted: normalMs.length, countedS, leftOut },
    episodes: barred.flatMap(({ kind, found }) => found.map((span) => ({ kind, ...span }))),
    seesPacing: beside.seesPacing || (parameters.modality === 'ecg' && findingSearch.lookedFor),
    leftOutShare: countedS > 0 ? Math.max(0, 1 - countedS / analysedS) : 1,
    figures: timeFigures(intervals, FEWEST_PAIRS),
  };
  const [reasonCode = null, reason = null] = byRhythm(barred, analysed) ?? byAmount(measured) ?? [];
  if (reason) return { variability: { ...measured, figures: null, reasonCode, reason }, intervals, density: null };
  const { bands = null, density = null } = intervalSpectrum(intervals) ?? {};
  const notes = notesOn({ ...measured, bands }, barred, analysedS);
  return { variability: { ...measured, bands, notes }, intervals, density };
}

/** A view's summary holds what the other modality added. */
function besideOf({ summary: { variability } }: AnalysisView): Beside | undefined {
  return variability && { episodes: variability.episodes, seesPacing: variability.seesPacing };
}

/** What lies behind a view's figures. A signed version stores only those, so this is read from its beats. */
export function variabilityBehind(view: AnalysisView, gaps: Span[]): VariabilityDetail & { givesSummary: boolean } {
  const stated = view.summary.variability;
  const detail = variabilityOf(view, gaps, besideOf(view));
  const { intervals, counted: normal, countedS, reasonCode } = detail.variability;
  const isSame =
    stated?.intervals === intervals &&
    stated.counted === normal &&
    stated.countedS === countedS &&
    stated.reasonCode === reasonCode;
  return { ...detail, variability: isSame ? stated : detail.variability, givesSummary: isSame };
}

/** Of the windows whose middles lie in the stretch. Null where there is none. */
export function variabilityWithin(
  view: AnalysisView,
  gaps: Span[],
  stretch: Span,
): (VariabilityDetail & { span: Span }) | null {
  const windows = view.windows.filter(
    ({ start, end }) => (start + end) / 2 >= stretch.start && (start + end) / 2 < stretch.end,
  );
  if (windows.length === 0) return null;
  const span = { start: windows[0].start, end: windows[windows.length - 1].end };
  return { ...variabilityOf({ ...view, windows }, gaps, besideOf(view)), span };
}

export function variabilityFields(variability: Variability): Pick<Summary, 'sdnnMs' | 'rmssdMs' | 'variability'> {
  const { figures, counted: count, countedS: seconds } = variability;
  return {
    sdnnMs: figures && { value: figures.sdnnMs, count, seconds },
    rmssdMs: figures && { value: figures.rmssdMs, count, seconds },
    variability,
  };
}
