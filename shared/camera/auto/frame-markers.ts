import { mean, quantile } from '../../dsp/statistics.ts';
import { relativeChanges } from '../../kernels/changes.ts';
import type { Rows } from '../../kernels/kernels.ts';
import type { CameraWindow } from '../../window.ts';
import { greenIndex, hasGrid } from '../grid.ts';
import { isFlat } from '../pulse-spectrum.ts';
import { type Block, changesOf, sampleOf } from './blocks.ts';
import { averaged, difference, groupSize } from './changes.ts';

const MARKER_BLOCKS = 80;

/** How far the rows jump at each sample, whichever way. */
function unrest(rows: Rows): Float64Array {
  const total = new Float64Array(rows[0].length);
  for (const row of rows) {
    let size = 0;
    for (let t = 1; t < row.length; t++) size += Math.abs(row[t]);
    for (let t = 1; size > 0 && t < row.length; t++) total[t] += Math.abs(row[t]) / size;
  }
  total[0] = total[1];
  return total;
}

/** Centred, and with its few largest values cut back, so that one jolt neither hides a rhythm nor makes one. */
function tamed(marker: Float64Array): Float64Array {
  const centre = mean(marker);
  const limit = quantile(
    marker.map((value) => Math.abs(value - centre)),
    0.985,
  );
  return marker.map((value) => Math.max(-limit, Math.min(limit, value - centre)));
}

/** Signals in which a rhythm of the frames would show: the changes of the mean colours, and the unrest of the blocks. */
export function markersOf(window: CameraWindow, blocks: Block[]): Rows {
  const colours = window.regions[0].colours
    .filter((levels) => !isFlat(levels))
    .map((levels) => relativeChanges(averaged(levels, groupSize(window.fs))));
  const means = [...colours, ...colours.slice(1).map((own, c) => difference(own, colours[c]))];
  if (!hasGrid(window) || blocks.length === 0) return means.length > 0 ? [...means, unrest(means)].map(tamed) : [];
  const [green, red] = changesOf(
    window,
    sampleOf(blocks, MARKER_BLOCKS),
    window.colours.length > 1 ? [greenIndex(window.colours), 0] : [0],
  );
  const kinds = red ? [green, red.map((own, i) => difference(green[i], own, own))] : [green];
  return [...means, ...kinds.map(unrest)].map(tamed);
}
