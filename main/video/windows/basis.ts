import type { GridSize } from '../../../shared/roi/runs.ts';
import { patchOver } from '../frames/cells.ts';
import type { Area } from './areas.ts';
import { coverOf } from './sheet.ts';

/** What an area's means are taken from. Only `pixels` needs the decoder for every change. */
export type Basis = 'frame' | 'blocks' | 'cells' | 'pixels';

/** An area of fewer squares would be mostly edge. */
const FEWEST_SQUARES = 9;
const MOST_TIMES_TRIED = 16;

function fills({ drawnTimesS, runsAt, holesAt, boundsWithin }: Area, grid: GridSize): boolean {
  const step = Math.ceil(drawnTimesS.length / MOST_TIMES_TRIED);
  return drawnTimesS.every((timeS, i) => {
    if (i % step > 0 || runsAt(timeS).length === 0) return true;
    const patch = patchOver(boundsWithin({ start: timeS, end: timeS }), grid);
    return coverOf(runsAt(timeS), holesAt(timeS), patch).clear.pixels >= FEWEST_SQUARES * grid.blockPx ** 2;
  });
}

/** It holds for the whole video and ignores the cache, since means of two kinds differ by more than the pulse. */
export function basisOf(area: Area, { grid, cells }: { grid: GridSize; cells: GridSize }, byPixels: boolean): Basis {
  if (byPixels) return 'pixels';
  if (area.isWholeFrame) return 'frame';
  if (!fills(area, area.isDrawn ? cells : grid)) return 'pixels';
  return area.isDrawn ? 'cells' : 'blocks';
}
