// The regions' means follow from what is kept of a chunk, in the same way whether it was just decoded or is cached.
import type { Span } from '../../../shared/contract/time.ts';
import { mean } from '../../../shared/dsp/statistics.ts';
import type { GridSize } from '../../../shared/roi/runs.ts';
import { holds, joinPatches, layoutOfMeans, type Patch, patchOver, sizeOfPatch, wholeOf } from '../frames/cells.ts';
import type { Area } from './areas.ts';
import { type BlockChunk, framesOf, type RegionChunk } from './chunk.ts';
import type { Measured, Measures } from './measure.ts';
import { type SheetReader, sheetReader } from './sheet.ts';

/** Of the frame's shorter side: about from a forehead to a cheek, where the face is a third of the frame. */
const MARGIN_SHARE = 1 / 6;

/** The cells to keep for that span: around each area that is read from them, and those kept so far. */
export function patchesFor({ layout, cells, areas }: Measures, span: Span, kept: Patch[]): Patch[] {
  const marginPx = MARGIN_SHARE * Math.min(layout.width, layout.height);
  const wanted = areas.flatMap(({ basis, boundsWithin }) =>
    basis === 'cells' ? [patchOver(boundsWithin(span), cells, marginPx)] : [],
  );
  return wanted.length > 0 ? joinPatches([...wanted, ...kept].filter((patch) => sizeOfPatch(patch) > 0)) : [];
}

function fromBlocks(read: SheetReader, { times, means, clippedShare }: BlockChunk, grid: GridSize): RegionChunk {
  const patch = wholeOf(grid);
  return read({ patch, frames: framesOf(means, times.length), clippedShare }, times, patch);
}

/** Returns a function that gives each area's means in a chunk, or null if too little of it is kept. */
export function regionReader({
  layout,
  grid,
  cells,
  areas,
}: Measures): (kept: Measured, span: Span) => RegionChunk[] | null {
  const { mix } = layoutOfMeans(layout, cells.blockPx);
  const readers = areas.map((area) => sheetReader(area, area.basis === 'cells' ? mix : undefined));
  return ({ blocks, sheets, ofPixels }, span) => {
    const regions = areas.map(({ basis, boundsWithin }, i): RegionChunk | null => {
      if (basis === 'pixels') return ofPixels[i];
      if (basis === 'frame') return { means: blocks.frameMeans, clippedShare: mean(blocks.clippedShare) };
      if (basis === 'blocks') return fromBlocks(readers[i], blocks, grid);
      const needed = patchOver(boundsWithin(span), cells);
      if (sizeOfPatch(needed) === 0)
        return { means: new Float64Array(blocks.frameMeans.length).fill(Number.NaN), clippedShare: Number.NaN };
      const sheet = sheets.find(({ patch, frames }) => holds(patch, needed) && frames.length === blocks.times.length);
      return sheet ? readers[i](sheet, blocks.times, needed) : null;
    });
    return regions.every((region) => region !== null) ? regions : null;
  };
}

/** For a preview: each block counts by the share of it that the area covers. */
export function approximateRegion(chunk: BlockChunk, area: Area, { grid, channel }: Measures): RegionChunk {
  const region = fromBlocks(sheetReader(area), chunk, grid);
  if (!channel) return region;
  const rows = framesOf(region.means, chunk.times.length).map((colours) => [...colours]);
  const means = Float64Array.from(rows.flatMap((colours) => [...colours, ...channel.ofColour(colours)]));
  return { clippedShare: region.clippedShare, means };
}
