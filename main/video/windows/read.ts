import { setImmediate as nextTurn } from 'node:timers/promises';
import { mayHideSkin } from '../../../shared/camera/auto/skin.ts';
import { hasGrid } from '../../../shared/camera/grid.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { CameraWindow, Head } from '../../../shared/window.ts';
import type { VideoCache } from '../cache/video-cache.ts';
import { gridFor } from '../frames/grid.ts';
import { pixelChannel } from '../frames/pixel-channel.ts';
import type { FrameSource } from '../source/frame-source.ts';
import type { WindowRequest } from '../video.ts';
import { areasOf } from './areas.ts';
import { assemble, place } from './assemble.ts';
import { ChunkReader } from './chunk-reader.ts';
import { approximateRegion, type Chunk, type Measures } from './measure.ts';

export async function* readWindows(
  source: FrameSource,
  cache: VideoCache,
  headAt: (span: Span) => Promise<Head | null>,
  { spans, rois, needs, exact, signal, decoderThreads, spares }: WindowRequest & { signal: AbortSignal },
): AsyncGenerator<{ window: CameraWindow; approximate: boolean; gaps: Span[] }> {
  const { layout, clock } = source;
  const areas = areasOf(rois, layout);
  const channel = needs.pixelChannel && layout.mix.length > 1 ? pixelChannel(needs.pixelChannel, layout) : null;
  const measures: Measures = { layout, grid: gridFor(layout), areas: areas.areas, channel };
  const reader = new ChunkReader(source, cache, measures, signal, decoderThreads);
  /** The exact chunks of the window before, which the next one may overlap. */
  let held = new Map<number, Chunk>();
  try {
    for (const span of spans) {
      const placement = place(span, needs, clock);
      const found = await Promise.all(placement.chunks.map((index) => held.get(index) ?? reader.cached(index)));
      // Exact and approximate means differ by far more than the pulse, so a window has only one kind.
      const approximate = !exact && found.some(({ blocks, regions }) => blocks && !regions);
      const chunks: Chunk[] = [];
      for (const [index, chunk] of held) if (!placement.chunks.includes(index)) reader.discard(chunk);
      held = new Map();
      for (const [i, index] of placement.chunks.entries()) {
        signal.throwIfAborted();
        const known = found[i];
        if (approximate) {
          const blocks = known.blocks ?? (await reader.decoded(index, false)).blocks;
          chunks.push({ blocks, regions: measures.areas.map((area) => approximateRegion(blocks, area, measures)) });
          await nextTurn();
        } else {
          chunks.push(known.regions ? known : await reader.decoded(index, known.blocks !== null));
          held.set(index, chunks[i]);
        }
      }
      await reader.stored();
      const { window, gaps } = assemble(placement, chunks, { measures, areas, clock, needs, spares });
      // Loading the detector takes about a second, so it is asked only where it may help.
      const wantsHead =
        needs.head && !areas.hasDrawnRoi && layout.mix.length === 3 && hasGrid(window) && mayHideSkin(window);
      const head = wantsHead ? await headAt(span) : null;
      const endS = window.firstSampleS + window.sampleCount / window.fs;
      const keyFramesS = source.keyFramesS?.filter((timeS) => timeS >= window.firstSampleS && timeS < endS);
      yield {
        window: { ...window, keyFramesS, clockDoubts: source.clockDoubts, head: head ?? undefined },
        gaps,
        approximate,
      };
    }
  } finally {
    await reader.close();
  }
}
