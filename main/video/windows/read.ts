import { shifted } from '../../../shared/beats/spans.ts';
import { mayHideSkin } from '../../../shared/camera/auto/skin.ts';
import { hasGrid } from '../../../shared/camera/grid.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { CameraWindow } from '../../../shared/window.ts';
import { type Chapter, endOf } from '../chapter.ts';
import { cellsFor } from '../frames/cells.ts';
import { gridFor } from '../frames/grid.ts';
import { pixelChannel } from '../frames/pixel-channel.ts';
import type { Pace } from '../source/clock.ts';
import type { WindowRequest } from '../video.ts';
import { areasOf } from './areas.ts';
import { assemble, type PlacedChunk, place } from './assemble.ts';
import { basisOf } from './basis.ts';
import { ChapterChunks, type Stretch } from './chapter-chunks.ts';
import type { Measures } from './measure.ts';

/** What goes with a window from the chapters that it touches. */
function notesOn(window: CameraWindow, chapters: Chapter[]): Pick<CameraWindow, 'keyFramesS' | 'clockDoubts'> {
  const endS = window.firstSampleS + window.sampleCount / window.fs;
  return {
    keyFramesS: chapters
      .flatMap(({ source, startS }) => source.keyFramesS?.map((timeS) => startS + timeS) ?? [])
      .filter((timeS) => timeS >= window.firstSampleS && timeS < endS),
    clockDoubts: [...new Set(chapters.flatMap(({ source }) => source.clockDoubts ?? []))],
  };
}

/** The chapters are in time order. */
export async function* readWindows(
  chapters: Chapter[],
  clock: Pace,
  { spans, rois, roiMeans, needs, exact, signal, decoderThreads, spares }: WindowRequest & { signal: AbortSignal },
): AsyncGenerator<{ window: CameraWindow; approximate: boolean; gaps: Span[] }> {
  const { layout } = chapters[0].source;
  const areas = areasOf(rois, layout);
  const channel = needs.pixelChannel && layout.mix.length > 1 ? pixelChannel(needs.pixelChannel, layout) : null;
  const grid = gridFor(layout);
  const grids = { grid, cells: cellsFor(layout, grid) };
  const byPixels = (roiMeans === 'pixels' && rois.length > 0) || channel !== null;
  const based = areas.areas.map((area) => ({ ...area, basis: basisOf(area, grids, byPixels) }));
  const measures: Measures = { layout, ...grids, areas: based, channel };
  const reading = new Map<Chapter, ChapterChunks>();
  const closeAllBut = async (kept: Chapter[]): Promise<void> => {
    for (const [chapter, chunks] of reading)
      if (!kept.includes(chapter) && reading.delete(chapter)) await chunks.close();
  };
  try {
    for (const span of spans) {
      const placement = place(span, needs, clock);
      const { reach } = placement;
      const touched = chapters.filter((chapter) => chapter.startS <= reach.end && reach.start <= endOf(chapter));
      await closeAllBut(touched);
      const stretches: Stretch[] = [];
      for (const chapter of touched) {
        const chunks = reading.get(chapter) ?? new ChapterChunks(chapter, measures, signal, decoderThreads);
        reading.set(chapter, chunks);
        stretches.push(await chunks.within(reach));
      }
      // Exact and approximate means differ by far more than the pulse, so a window has only one kind.
      const approximate = !exact && stretches.some(({ lacksRegions }) => lacksRegions);
      const placed: PlacedChunk[] = [];
      for (const stretch of stretches) placed.push(...(await stretch.complete(approximate)));
      const { window, gaps } = assemble(placement, placed, { measures, areas, clock, needs, spares });
      // Loading the detector takes about a second, so it is asked only where it may help.
      const wantsHead =
        needs.head && !areas.hasDrawnRoi && layout.mix.length === 3 && hasGrid(window) && mayHideSkin(window);
      const own = chapters.findLast(({ startS }) => startS <= span.start) ?? chapters[0];
      const head = wantsHead ? await own.headAt(shifted(span, -own.startS)) : null;
      yield { window: { ...window, ...notesOn(window, touched), head: head ?? undefined }, gaps, approximate };
    }
  } finally {
    await closeAllBut([]);
  }
}
