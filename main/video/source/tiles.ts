import type { DecodedFrame, DecodeJob } from '../ffmpeg/decode.ts';
import { type DecodedTiles, decodeTiles } from '../ffmpeg/decode-tiles.ts';
import { UnfitOutput } from '../ffmpeg/matroska.ts';
import { averageCells, layoutOfMeans, MEAN_BITS, SQUARES_PX, wholeOf } from '../frames/cells.ts';
import { gridFor } from '../frames/grid.ts';
import type { Layout } from '../frames/layout.ts';
import { planesOf } from '../frames/planes.ts';
import { bytesOf, chunkIndexAt } from '../windows/chunk.ts';
import type { Clock } from './clock.ts';
import type { TiledFrame } from './frame-source.ts';
import type { Survey } from './survey.ts';

export interface TileReader {
  read(job: DecodeJob): AsyncGenerator<DecodedFrame<DecodedTiles>>;
  /** Takes consecutive frames, from the start of a chunk. Throws UnfitOutput unless they prove the tiles exact. */
  frameOf(timeS: number, decoded: DecodedTiles): TiledFrame;
}

/** The side of tiles that make up the frame and its blocks, and whose means need no rounding. */
export function tileSide({ isBare }: Survey, layout: Layout, wantedPx?: number): number | undefined {
  if (isBare || !layout.pixelFormat.startsWith('yuv')) return undefined;
  const sides = [layout.width, layout.height, gridFor(layout).blockPx];
  return (wantedPx ? [wantedPx] : SQUARES_PX).find(
    (px) => px ** 2 <= 2 ** (MEAN_BITS - layout.bitDepth) && sides.every((side) => side % px === 0),
  );
}

export function tileReader(survey: Survey, layout: Layout, clock: Clock, tilePx: number, fromS: number): TileReader {
  const { firstTick, tickS, stream } = survey;
  const coarse = layoutOfMeans(layout, tilePx);
  const all = wholeOf({ blockPx: tilePx, columns: layout.width / tilePx, rows: layout.height / tilePx });
  const extras = {
    tilePx,
    tileBytes: coarse.frameBytes,
    chroma: layout.planes[1],
    firstTick,
    tickS,
    timeBase: stream.time_base,
    period: clock.secondOf(`pts*${tickS}`, fromS),
  };
  let chunk = Number.NaN;
  return {
    read: (job) => decodeTiles({ ...job, ...extras }),
    frameOf(timeS, { tiles, whole }) {
      const planes = whole && planesOf(whole, layout);
      const isFit = planes
        ? Buffer.compare(bytesOf(averageCells(planes, layout, all)), tiles) === 0
        : chunkIndexAt(timeS) === chunk;
      if (!isFit) throw new UnfitOutput();
      chunk = chunkIndexAt(timeS);
      return { timeS, tiles: planesOf(tiles, coarse), planes };
    },
  };
}
