import type { GridSize } from '../../../shared/roi/runs.ts';
import { averageCells, clippedShareOfCells, copyCells, layoutOfMeans, type Patch } from '../frames/cells.ts';
import { clippedShareOfBlocks, clippedShareOfRuns } from '../frames/clipping.ts';
import type { Layout } from '../frames/layout.ts';
import { blockAverager, runMeans } from '../frames/means.ts';
import type { PixelChannel } from '../frames/pixel-channel.ts';
import type { Frame, TiledFrame } from '../source/frame-source.ts';
import type { Spares } from '../spares.ts';
import type { Area } from './areas.ts';
import type { Basis } from './basis.ts';
import type { BlockChunk, RegionChunk } from './chunk.ts';
import type { Sheet } from './sheet.ts';

/** What a request measures in every frame. */
export interface Measures {
  layout: Layout;
  grid: GridSize;
  cells: GridSize;
  areas: (Area & { basis: Basis })[];
  channel: PixelChannel | null;
}

export interface Chunk {
  blocks: BlockChunk;
  /** One for each area. */
  regions: RegionChunk[];
}

/** All that is kept of a chunk's frames. */
export interface Measured {
  blocks: BlockChunk;
  sheets: Sheet<Uint16Array>[];
  /** One for each area, and null unless it is measured in the pixels. */
  ofPixels: (RegionChunk | null)[];
}

/** Returns a function that reduces one chunk's frames to means. Tiles serve where no area needs pixels. */
export function chunkMeasurer(
  { layout, grid, areas, channel }: Measures,
  spares: Spares,
): (frames: AsyncIterable<Frame | TiledFrame>, patches: Patch[]) => Promise<Measured> {
  const averageBlocks = blockAverager(layout, grid);
  let averageTiles: typeof averageBlocks | undefined;
  const frameSize = layout.mix.length * grid.columns * grid.rows;
  let roomLength = 32 * frameSize;
  return async (frames, patches) => {
    let room = spares.take(Float32Array, roomLength);
    const times: number[] = [];
    const frameMeans: number[] = [];
    let clippedShare: Float32Array = new Float32Array(grid.columns * grid.rows);
    const sheets = patches.map(
      (patch): Sheet<Uint16Array> => ({ patch, frames: [], clippedShare: new Float32Array() }),
    );
    const regions = areas.map(({ basis }) =>
      basis === 'pixels' ? { clippedShare: Number.NaN, means: [] as number[] } : null,
    );
    for await (const frame of frames) {
      if (times.length * frameSize === room.length) {
        const full = room;
        roomLength *= 2;
        room = spares.take(Float32Array, roomLength);
        room.set(full);
      }
      const means = room.subarray(times.length * frameSize, (times.length + 1) * frameSize);
      if (times.push(frame.timeS) === 1 && frame.planes) {
        clippedShare = clippedShareOfBlocks(frame.planes, layout, grid);
        for (const sheet of sheets) sheet.clippedShare = clippedShareOfCells(frame.planes, layout, sheet.patch);
      }
      if ('tiles' in frame) {
        averageTiles ??= blockAverager(layoutOfMeans(layout, 2 ** frame.tiles[0].shiftX), grid);
        frameMeans.push(...averageTiles(frame.tiles, means));
        for (const sheet of sheets) sheet.frames.push(copyCells(frame.tiles, sheet.patch));
        continue;
      }
      const { timeS, planes } = frame;
      const whole = averageBlocks(planes, means);
      frameMeans.push(...whole);
      for (const sheet of sheets) sheet.frames.push(averageCells(planes, layout, sheet.patch));
      for (const [i, region] of regions.entries()) {
        if (!region) continue;
        const runs = areas[i].runsAt(timeS);
        region.means.push(...(areas[i].isWholeFrame ? whole : runMeans(planes, layout, runs)));
        if (channel) region.means.push(...(await channel.overRuns(planes, runs)));
        if (Number.isNaN(region.clippedShare) && runs.length > 0) {
          region.clippedShare = clippedShareOfRuns(planes, layout, runs);
        }
      }
    }
    const means = room.subarray(0, times.length * frameSize);
    return {
      blocks: { times: Float64Array.from(times), frameMeans: Float64Array.from(frameMeans), means, clippedShare },
      sheets,
      ofPixels: regions.map((region) => region && { ...region, means: Float64Array.from(region.means) }),
    };
  };
}
