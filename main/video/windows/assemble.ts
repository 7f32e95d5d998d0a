import { clipped } from '../../../shared/beats/spans.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { lastKnownShape } from '../../../shared/roi/keyframes.ts';
import { blockShares, pixelCount, rasterise } from '../../../shared/roi/runs.ts';
import type { BlockGrid, CameraNeeds, CameraWindow, Region } from '../../../shared/window.ts';
import { colourNames } from '../frames/layout.ts';
import type { Pace } from '../source/clock.ts';
import type { Spares } from '../spares.ts';
import type { Areas } from './areas.ts';
import { bytesOf, framesOf, type RegionChunk } from './chunk.ts';
import type { Chunk, Measures } from './measure.ts';
import { type Blend, blendRows, planSamples, reachS } from './resample.ts';
import { withQuietRim } from './rim.ts';

/** Where a window's samples lie. Sample `i` of the video is at `i / frameRate`, whichever window it is in. */
export interface Placement {
  span: Span;
  firstSample: number;
  sampleCount: number;
  /** The frames that it needs lie within this. */
  reach: Span;
}

export interface PlacedChunk {
  chunk: Chunk;
  /** Of the chapter from whose start its times count. */
  startS: number;
  /** On the video's clock. */
  span: Span;
}

export function place(span: Span, { contextS }: CameraNeeds, { frameRate, durationS }: Pace): Placement {
  const sampleFrom = (timeS: number): number => Math.max(0, Math.ceil(timeS * frameRate - 1e-6));
  const firstSample = sampleFrom(span.start - contextS);
  const endSample = sampleFrom(Math.max(span.end, Math.min(span.end + contextS, durationS)));
  const reach = {
    start: Math.max(0, firstSample / frameRate - reachS(frameRate)),
    end: Math.min(durationS, endSample / frameRate + reachS(frameRate)),
  };
  return { span, firstSample, sampleCount: endSample - firstSample, reach };
}

function rowsOf<Values extends Float32Array | Float64Array>(
  chunks: Chunk[],
  valuesOf: (chunk: Chunk) => Values,
): Values[] {
  return chunks.flatMap((chunk) => framesOf(valuesOf(chunk), chunk.blocks.times.length));
}

function finiteMean(values: number[]): number {
  const finite = values.filter(Number.isFinite);
  return finite.reduce((sum, value) => sum + value, 0) / Math.max(1, finite.length);
}

interface Material {
  chunks: Chunk[];
  /** Those with frames inside the span itself. */
  inside: Chunk[];
  blends: Blend[];
  placement: Placement;
  middleS: number;
  spares?: Spares;
}

function regionOf(index: number, { layout, areas, channel }: Measures, material: Material, fs: number): Region {
  const { chunks, inside, blends, placement, middleS } = material;
  const { roi, runsAt } = areas[index];
  const colours = layout.mix.length;
  const size = colours + (channel?.parts ?? 0);
  const columnsOf = (valuesOf: (region: RegionChunk) => Float64Array): Float64Array[] => {
    const samples = new Float64Array(blends.length * size);
    blendRows(
      rowsOf(chunks, ({ regions }) => valuesOf(regions[index])),
      blends,
      samples,
    );
    return Array.from({ length: size }, (_, column) =>
      new Float64Array(blends.length).map((_, sample) => samples[sample * size + column]),
    );
  };
  const all = columnsOf(({ means }) => means);
  const hasRim = chunks.some(({ regions }) => regions[index].rimless);
  const columns = hasRim
    ? withQuietRim(
        all,
        columnsOf(({ means, rimless }) => rimless ?? means),
        fs,
      )
    : all;
  const isLost = roi.lost.some(({ start, end }) => start <= middleS && middleS < end);
  return {
    name: roi.name,
    role: roi.role,
    pixels: pixelCount(isLost ? rasterise([lastKnownShape(roi, middleS)], [], layout) : runsAt(middleS)),
    colours: columns.slice(0, colours),
    converted: channel?.series(columns.slice(colours)) ?? null,
    clippedShare: finiteMean(inside.map(({ regions }) => regions[index].clippedShare)),
    lost: clipped(roi.lost, placement.reach),
  };
}

function gridOf(rows: Float32Array[], { layout, grid }: Measures, areas: Areas, material: Material): BlockGrid {
  const { inside, blends, placement, middleS } = material;
  const blocks = grid.columns * grid.rows;
  const length = blends.length * layout.mix.length * blocks;
  const means = material.spares?.take(Float32Array, length) ?? new Float32Array(length);
  blendRows(rows, blends, means);
  const clippedShare = new Float32Array(blocks);
  for (const chunk of inside) {
    for (let i = 0; i < blocks; i++) clippedShare[i] += chunk.blocks.clippedShare[i] / inside.length;
  }
  return {
    ...grid,
    means,
    clippedShare,
    roiShare: blockShares(areas.drawnIn(placement.span), grid),
    excludedShare: blockShares(areas.excludedAt(middleS), grid),
  };
}

interface Setting {
  measures: Measures;
  areas: Areas;
  clock: Pace;
  needs: CameraNeeds;
  spares?: Spares;
}

/** `placed` are the chunks within the placement's reach, in order. The window depends on nothing else that was read. */
export function assemble(
  placement: Placement,
  placed: PlacedChunk[],
  { measures, areas, clock, needs, spares }: Setting,
): { window: CameraWindow; gaps: Span[] } {
  const { span, firstSample, sampleCount } = placement;
  const chunks = placed.map(({ chunk }) => chunk);
  const rows = rowsOf(chunks, ({ blocks }) => blocks.means);
  const times = placed.flatMap(({ chunk, startS }) => Array.from(chunk.blocks.times, (timeS) => startS + timeS));
  const repeats = rows.map((row, i) => i > 0 && Buffer.compare(bytesOf(row), bytesOf(rows[i - 1])) === 0);
  const { blends, gaps } = planSamples({ ...clock, times, repeats }, firstSample, sampleCount);
  const inside = chunks.filter(({ blocks }, i) => {
    const { start, end } = placed[i].span;
    return blocks.times.length > 0 && start < span.end && span.start < end;
  });
  const material = { chunks, inside, blends, placement, middleS: (span.start + span.end) / 2, spares };
  const window: CameraWindow = {
    modality: 'camera',
    start: span.start,
    end: span.end,
    fs: clock.frameRate,
    firstSampleS: firstSample / clock.frameRate,
    sampleCount,
    colours: colourNames(measures.layout),
    fullScale: measures.layout.fullScale,
    grid: needs.grid ? gridOf(rows, measures, areas, material) : null,
    regions: measures.areas.map((_, index) => regionOf(index, measures, material, clock.frameRate)),
    hasDrawnRoi: areas.hasDrawnRoi,
  };
  return { window, gaps };
}
