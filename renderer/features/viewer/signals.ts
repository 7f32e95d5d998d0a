import { useEffect } from 'react';
import { lengthOf } from '../../../shared/beats/spans.ts';
import type { ChannelLevels, ChosenPiece, Samples } from '../../../shared/contract/signals.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { Problem } from '../../../shared/errors.ts';
import { type ReviewStore, recordingOf } from '../../state/review/store.ts';
import { isPreviewing, standingOf } from '../../state/review/windows.ts';
import type { ChosenLane, Lane } from '../../state/viewer/lanes.ts';
import { rowLengthS, shownSpan, type ViewerStore } from '../../state/viewer/store.ts';
import { answerTo, type Need, need, tilesOver, useArrivals, want } from '../../state/viewer/tiles.ts';

/** A page shows many times more than a strip, and would take too many requests. */
const TILE_BINS = { strip: 2048, page: 8192 };

/** As much of what is in sight as has come, by lane. */
export interface Fetched {
  /** Undefined until they have come. */
  levels: Map<string, ChannelLevels | null | undefined>;
  tiles: Map<string, (Span & { trace: Samples })[]>;
  chosen: Map<string, ChosenPiece[]>;
  referenceBeats: number[];
  isComplete: boolean;
  problem: Problem | undefined;
}

function analysisIdOf(store: ReviewStore, { id }: ChosenLane): string | undefined {
  if (id !== store.modality) return standingOf(recordingOf(store), store.chosenIds, id)?.id;
  return isPreviewing(store) ? undefined : store.view?.analysis.id;
}

/** Fetches what is in sight, and then a screenful to either side. */
export function useSignals(store: ReviewStore, view: ViewerStore, lanes: Lane[]): Fetched {
  useArrivals();
  const { recording, review, sourceStatus, lastHash, analyses } = recordingOf(store);
  const channelIds = lanes.flatMap(({ kind, id }) => (kind === 'channel' ? [id] : []));
  const channels = { recordingId: recording.id, channelIds };
  const basis = [review.roles, review.referenceOffsetS, review.blind, sourceStatus];
  const revision = [lastHash, store.view?.windows.length, ...analyses.map(({ complete }) => complete)].join();
  const span = shownSpan(view);
  const bins = view.page ? TILE_BINS.page : TILE_BINS.strip;
  const tilesAt = (shiftS: number): Span[] =>
    tilesOver(
      { start: span.start + shiftS, end: span.end + shiftS },
      bins,
      (view.size.width || 1) / rowLengthS(view),
      view.size.width > 0 ? recording.durationS : 0,
    );
  const signalsOf = (tile: Span) => need('getSignals', { ...channels, span: tile, bins, filters: view.filters }, basis);
  const analysed = lanes.flatMap((lane) => {
    const analysisId = lane.kind === 'chosen' && analysisIdOf(store, lane);
    return analysisId ? [{ id: lane.id, analysisId }] : [];
  });
  const chosenOf = (analysisId: string, tile: Span) =>
    need('getChosenSignal', { analysisId, span: tile, bins }, null, revision);
  const hasSignals = channelIds.length > 0 || recording.annotatedBeats > 0;

  const needs: Need[] = [];
  const answer = <Value>(one: Need<Value>): Value | undefined => {
    needs.push(one);
    return answerTo(one)?.value;
  };
  const tiles = tilesAt(0);
  const levels = channelIds.map((id) => answer(need('getChannelLevels', { ...channels, channelIds: [id] }, basis)));
  const signals = tiles.flatMap((tile) => {
    const value = hasSignals ? answer(signalsOf(tile)) : undefined;
    return value ? [{ tile, ...value }] : [];
  });
  const chosen = analysed.map(({ id, analysisId }): [string, ChosenPiece[]] => {
    const pieces = tiles.flatMap((tile) => answer(chosenOf(analysisId, tile)) ?? []);
    return [id, pieces.filter(({ start }, i) => pieces.findIndex((piece) => piece.start === start) === i)];
  });

  useEffect(() => {
    const near = [1, -1, 2].flatMap((screens) => tilesAt(screens * lengthOf(span)));
    const needsOf = (tile: Span): Need[] => [
      ...(hasSignals ? [signalsOf(tile)] : []),
      ...analysed.map(({ analysisId }) => chosenOf(analysisId, tile)),
    ];
    want(needs, near.flatMap(needsOf));
  });

  return {
    levels: new Map(channelIds.map((id, i) => [id, levels[i]?.[0]])),
    tiles: new Map(channelIds.map((id, i) => [id, signals.map((one) => ({ ...one.tile, trace: one.channels[i] }))])),
    chosen: new Map(chosen),
    referenceBeats: signals.flatMap(({ referenceBeats }) => referenceBeats),
    isComplete: tiles.length > 0 && needs.every((one) => answerTo(one)),
    problem: needs.map((one) => answerTo(one)?.problem).find(Boolean),
  };
}
