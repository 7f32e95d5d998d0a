import { FAULTS } from '../beats/verdicts.ts';
import type { AnalysisView, ReviewedFinding, ReviewedWindow } from '../contract/review.ts';
import type { Span } from '../contract/time.ts';
import { disagreeOn } from './combine.ts';
import { gravestFirst, isGrave, isUndecided } from './finding-words.ts';
import { overlapping } from './overlap.ts';

/** As many windows as can be looked at together. */
export const PAGE_WINDOWS = 8;
/** A stretch without a rate stands alone from this many windows on. */
const LONG_STRETCH = 6;

/** Why a stretch is in the queue, the most pressing first. */
export const CONCERN_NAMES = {
  'rhythm-no-rate': 'No rate, at a finding',
  rhythm: 'Rate with an unusual rhythm',
  'modalities-disagree': 'Camera and ECG disagree',
  doubtful: 'Doubtful rate',
  'selectors-disagree': 'Selectors disagree',
  'earlier-decision': 'Decided on another analysis',
  'no-rate': 'No rate',
  'no-signal': 'No signal',
};
export type Concern = keyof typeof CONCERN_NAMES;

export interface FindingEpisode {
  id: string;
  finding: ReviewedFinding;
}

/** One stretch of neighbouring windows, or several short ones of the same concern. */
export interface StretchEpisode {
  id: string;
  concern: Concern;
  stretches: ReviewedWindow[][];
}

export type Episode = FindingEpisode | StretchEpisode;

/** It goes by what the method said, so that a decision leaves the episodes as they are. */
function concernOf({ automatic, attention }: ReviewedWindow, isAtFinding: boolean, disagrees: boolean): Concern | null {
  const { confidence, reasonCode, selectorsDisagree } = automatic;
  if (confidence === 'withheld') {
    if (isAtFinding || reasonCode === 'rhythm') return 'rhythm-no-rate';
    return FAULTS.includes(reasonCode) ? 'no-signal' : 'no-rate';
  }
  if (confidence === 'doubtful' && reasonCode === 'rhythm') return 'rhythm';
  if (disagrees) return 'modalities-disagree';
  if (confidence === 'doubtful') return 'doubtful';
  if (selectorsDisagree) return 'selectors-disagree';
  return attention.includes('earlier-decision') ? 'earlier-decision' : null;
}

function stretchesOf(windows: ReviewedWindow[], longest: number): ReviewedWindow[][] {
  const stretches: ReviewedWindow[][] = [];
  for (const window of windows) {
    const last = stretches.at(-1) ?? [];
    if (last.at(-1)?.index === window.index - 1 && last.length < longest) last.push(window);
    else stretches.push([window]);
  }
  return stretches;
}

/**
 * Rates come a page at a time, since each has to be seen. A long stretch without one stands alone. The short ones go
 * together: by the page at a finding, and otherwise all at once.
 */
function grouped(concern: Concern, windows: ReviewedWindow[]): ReviewedWindow[][][] {
  const hasRates = windows[0]?.automatic.confidence !== 'withheld';
  const most = hasRates || concern === 'rhythm-no-rate' ? PAGE_WINDOWS : Number.POSITIVE_INFINITY;
  const groups: ReviewedWindow[][][] = [];
  let filling = { stretches: [] as ReviewedWindow[][], count: 0 };
  for (const stretch of stretchesOf(windows, hasRates ? most : Number.POSITIVE_INFINITY)) {
    if (!hasRates && stretch.length >= LONG_STRETCH) {
      groups.push([stretch]);
      continue;
    }
    if (filling.count + stretch.length > most) filling = { stretches: [], count: 0 };
    if (filling.count === 0) groups.push(filling.stretches);
    filling.stretches.push(stretch);
    filling.count += stretch.length;
  }
  return groups;
}

/** The queue, with what has been decided: the findings, gravest first, and then the stretches by their concern. */
export function episodesOf({ analysis, findings, windows, combined }: AnalysisView): Episode[] {
  const atFindings = overlapping(windows, findings.filter(isGrave));
  const concerns = windows.map((window, i) => {
    const rates = { ...combined?.[i], [`${analysis.parameters.modality}Bpm`]: window.automatic.heartRate };
    return concernOf(window, atFindings[i].length > 0, disagreeOn(rates.cameraBpm ?? null, rates.ecgBpm ?? null));
  });
  return [
    ...gravestFirst(findings).map((finding) => ({ id: finding.id, finding })),
    ...(Object.keys(CONCERN_NAMES) as Concern[]).flatMap((concern) =>
      grouped(
        concern,
        windows.filter((_, i) => concerns[i] === concern),
      ).map((stretches) => ({ id: `${concern}/${stretches[0][0].index}`, concern, stretches })),
    ),
  ];
}

export const extentOf = (windows: Span[]): Span => ({ start: windows[0].start, end: windows[windows.length - 1].end });

/** The windows of an episode that still await a decision. */
export function waitingIn({ stretches }: StretchEpisode): ReviewedWindow[] {
  return stretches.flat().filter(({ decision }) => !decision);
}

export function isOpen(episode: Episode): boolean {
  if ('finding' in episode) return isUndecided(episode.finding);
  return episode.stretches.some((stretch) => stretch.some(({ decision }) => !decision));
}
