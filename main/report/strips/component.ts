import { beatsWithin } from '../../../shared/beats/rate.ts';
import { joinWindows, ownSpan } from '../../../shared/beats/series.ts';
import { clipped, overlaps } from '../../../shared/beats/spans.ts';
import type { BeatKind } from '../../../shared/contract/findings.ts';
import type { ReviewedWindow } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { quantile } from '../../../shared/dsp/statistics.ts';
import { isMatchedFilter } from '../../../shared/ecg/auto/components.ts';
import type { ReportedAnalysis } from '../report-data.ts';

/** One window's share of a strip. */
export interface Piece extends Span {
  firstS: number;
  fs: number;
  /** Scaled to the window's own size, so mostly from -1 to 1. */
  values: Float64Array;
  /** A matched filter's output, which narrows every wave and so must not be drawn like a lead. */
  isResponse: boolean;
  /** Why it must not be read as a heart's wave, in a few words. */
  warning: string | null;
}

/** The chosen component under a strip, with the beats that were found in it. */
export interface ComponentLane {
  isPulse: boolean;
  pieces: Piece[];
  beats: { timeS: number; kind: BeatKind }[];
}

/** A method's best guesses in what it could not read are no beats to print. */
function believedBeats({ final, automatic: { signs }, decision, beatKinds }: ReviewedWindow): {
  beats: number[];
  beatKinds?: BeatKind[];
} {
  const isBelieved = (timeS: number): boolean =>
    !signs || decision?.verdict === 'overruled' || signs.readable.some((span) => beatsWithin([timeS], span).length > 0);
  return {
    beats: final.beats.filter(isBelieved),
    beatKinds: beatKinds?.filter((_, b) => isBelieved(final.beats[b])),
  };
}

function warningOn(window: ReviewedWindow): string | null {
  if (window.decision?.verdict === 'rejected') return 'rejected';
  if (window.final.heartRate !== null || believedBeats(window).beats.length > 0) return null;
  return 'nothing counted in this window: magnified to fill the lane';
}

export function componentLane({ analysis, windows, waveform }: ReportedAnalysis, span: Span): ComponentLane {
  const shown = windows.filter((window) => overlaps(window, span));
  const pieces = shown.flatMap((window, i): Piece[] => {
    const [own] = clipped([ownSpan(shown, i)], span);
    const trace = own && waveform(window.index);
    if (!trace) return [];
    const { samples, fs, startS } = trace;
    const size = quantile(samples.filter(Number.isFinite).map(Math.abs), 0.998) || 1;
    const [from, to] = [own.start, own.end].map((timeS) => Math.max(0, Math.ceil((timeS - startS) * fs)));
    return [
      {
        ...own,
        firstS: startS + from / fs,
        fs,
        values: Float64Array.from(samples.subarray(from, to), (value) => value / size),
        isResponse: isMatchedFilter(window.final.component ?? window.automatic.component),
        warning: warningOn(window),
      },
    ];
  });
  const { beats } = joinWindows(
    shown.map((window) => ({ start: window.start, end: window.end, ...believedBeats(window) })),
  );
  return {
    isPulse: analysis.parameters.modality === 'camera',
    pieces,
    beats: beats.filter(({ timeS }) => timeS >= span.start && timeS < span.end),
  };
}
