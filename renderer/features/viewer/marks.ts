import { lengthOf } from '../../../shared/beats/spans.ts';
import type { Modality } from '../../../shared/contract/analysis.ts';
import type { BeatKind } from '../../../shared/contract/findings.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { type ReviewStore, recordingOf } from '../../state/review/store.ts';
import { viewedComponent } from '../../state/review/windows.ts';
import { beatsOf, holdersIn, isWithin, type ShownBeat } from '../../state/viewer/beats.ts';
import type { Surface } from '../../ui/plots/Canvas.tsx';
import { drawTicks, shareOf } from '../../ui/plots/draw.ts';
import type { LegendEntry } from '../../ui/plots/Legend.tsx';
import type { Palette } from '../../ui/theme/palette.ts';
import { BEATS_PX, type Layout, type Row } from './layout.ts';

/** The moments that are marked on the paper. */
export interface Marks {
  beats: ShownBeat[];
  spikes: number[];
  referenceBeats: number[];
  /** Every peak that was considered in the component on screen. */
  peaks: number[];
}

const KINDS: Record<BeatKind, { colour: keyof Palette; letter: string; label: string }> = {
  usual: { colour: 'text', letter: '', label: 'Beat' },
  ectopic: { colour: 'warn', letter: 'V', label: 'V ectopic' },
  paced: { colour: 'accent', letter: 'P', label: 'P paced' },
};

/** From these many pixels to a second, there is room for a beat's triangle, and for its letter. */
const ROOM = { triangle: 15, letter: 35 };
const INTERVAL_PX = 46;

export function marksIn(store: ReviewStore, span: Span, annotated: number[]): Marks {
  const holders = holdersIn(store, span);
  const { recording, review } = recordingOf(store);
  const detail = store.loading ? null : store.detail;
  const inSight = (timesS: number[] = []): number[] => timesS.filter((timeS) => isWithin(timeS, span));
  return {
    beats: beatsOf(holders),
    spikes: inSight(holders.flatMap((one) => one.estimate.signs?.spikes.filter((timeS) => isWithin(timeS, one)) ?? [])),
    referenceBeats: review.blind ? [] : inSight(recording.annotatedBeats > 0 ? annotated : detail?.referenceBeats),
    peaks: inSight(detail ? viewedComponent(store)?.peaks : []),
  };
}

/** Of what is on the paper now. */
export function legendOf(marks: Marks, isPage: boolean, palette: Palette): LegendEntry[] {
  const { beats, spikes, referenceBeats, peaks } = marks;
  const kinds = [...new Set(beats.map(({ kind }) => kind))].sort().reverse();
  const ofKind = (kind: BeatKind): LegendEntry => ({
    label: KINDS[kind].label,
    colour: palette[KINDS[kind].colour],
    mark: isPage ? 'tick' : 'beat',
  });
  if (isPage) return kinds.filter((kind) => kind !== 'usual').map(ofKind);
  const others: [isShown: boolean, LegendEntry][] = [
    [beats.some(({ holder }) => !holder.hasRate), { label: 'Not counted', colour: palette.text, mark: 'open' }],
    [spikes.length > 0, { label: 'Spike', colour: palette.accent, mark: 'tick' }],
    [referenceBeats.length > 0, { label: 'Reference', colour: palette.reference, mark: 'tick' }],
    [peaks.length > 0, { label: 'Candidate peak', colour: palette.muted, mark: 'tick' }],
  ];
  return [...kinds.map(ofKind), ...others.flatMap(([isShown, entry]) => (isShown ? [entry] : []))];
}

function drawBeat(surface: Surface, row: Row, { timeS, kind, holder }: ShownBeat, top: number, size: number): void {
  const { context, width, palette } = surface;
  const x = width * shareOf(row, timeS);
  context.fillStyle = context.strokeStyle = palette[KINDS[kind].colour];
  if (width / lengthOf(row) < ROOM.triangle) {
    context.fillRect(Math.round(x), top, 1, kind === 'usual' ? size / 2 : size);
    return;
  }
  context.beginPath();
  context.moveTo(x - size / 2, top);
  context.lineTo(x, top + size);
  context.lineTo(x + size / 2, top);
  context.closePath();
  context.lineWidth = 1;
  context[holder.hasRate ? 'fill' : 'stroke']();
}

/** In ms, and only where both beats count and nothing unread lies between them. */
function drawIntervals({ context, width, palette }: Surface, row: Row, beats: ShownBeat[]): void {
  context.fillStyle = palette.muted;
  context.textAlign = 'center';
  for (const [i, beat] of beats.slice(1).entries()) {
    const before = beats[i];
    const [left, right] = [before, beat].map(({ timeS }) => width * shareOf(row, timeS));
    const isCounted = before.holder.hasRate && beat.holder.hasRate && beat.holder.start <= before.holder.end + 1e-6;
    if (isCounted && right - left > INTERVAL_PX)
      context.fillText(
        (1000 * (beat.timeS - before.timeS)).toFixed(0),
        (left + right) / 2 + (before.kind === 'usual' ? 0 : 4),
        17,
      );
  }
  context.textAlign = 'left';
}

export function drawMarks(surface: Surface, { rows, strips }: Layout, marks: Marks, modality: Modality): void {
  const { context, width, palette } = surface;
  const [row] = rows;
  for (const { track, top, height } of strips) {
    if (track.id === modality) drawTicks(surface, row, marks.peaks, top + height - 4, 4, palette.muted, 2);
    // The camera's beats come later than the ECG's, and would look misplaced on it.
    if (!track.lead || modality !== 'ecg') continue;
    for (const beat of marks.beats) drawBeat(surface, row, beat, top + 1, 5);
    drawTicks(surface, row, marks.spikes, top + height - 6, 5, palette.accent, 2);
  }
  context.fillStyle = palette.panel;
  context.fillRect(0, 0, width, BEATS_PX);
  drawTicks(surface, row, marks.referenceBeats, 1, 6, palette.reference, 2);
  for (const beat of marks.beats) {
    drawBeat(surface, row, beat, 11, 9);
    if (width / lengthOf(row) >= ROOM.letter)
      context.fillText(KINDS[beat.kind].letter, width * shareOf(row, beat.timeS) + 6, 18);
  }
  drawIntervals(surface, row, marks.beats);
}

/** On a page, a tick under each beat that is not of the usual kind. */
export function drawPageMarks(surface: Surface, { rows }: Layout, { beats }: Marks): void {
  for (const kind of ['ectopic', 'paced'] as const) {
    const timesS = beats.flatMap((beat) => (beat.kind === kind ? [beat.timeS] : []));
    for (const row of rows) {
      const own = timesS.filter((timeS) => isWithin(timeS, row));
      drawTicks(surface, row, own, row.top + row.height - 5, 5, surface.palette[KINDS[kind].colour], 2);
    }
  }
}
