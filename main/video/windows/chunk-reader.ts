import type { VideoCache } from '../cache/video-cache.ts';
import type { Patch } from '../frames/cells.ts';
import type { Frame, FrameSource, TiledFrame } from '../source/frame-source.ts';
import { hashText } from '../source/hash.ts';
import { Spares } from '../spares.ts';
import type { Area } from './areas.ts';
import {
  type BlockChunk,
  chunkSpan,
  packBlocks,
  packRegion,
  packSheets,
  type RegionChunk,
  unpackBlocks,
  unpackRegion,
  unpackSheets,
} from './chunk.ts';
import { type Chunk, chunkMeasurer, type Measured, type Measures } from './measure.ts';
import { patchesFor, regionReader } from './regions.ts';

/** Decoding this far on to reach a chunk costs about as much as seeking to it. */
const DECODE_THROUGH_S = 2;
const NO_FRAMES: RegionChunk = { clippedShare: Number.NaN, means: new Float64Array() };

/** What the cache has of a chunk whose regions need the decoder. */
export interface PartChunk {
  blocks: BlockChunk | null;
  patches: Patch[];
  regions: null;
}

interface Decoder {
  frames: AsyncGenerator<Frame | TiledFrame>;
  /** The first frame that no chunk has taken. */
  ahead: IteratorResult<Frame | TiledFrame>;
  fromS: number;
}

/** One request's chunks, from the cache or from a decoder of its own that carries on where it stopped. */
export class ChunkReader {
  readonly #source: FrameSource;
  readonly #cache: VideoCache;
  readonly #measures: Measures;
  readonly #measure: ReturnType<typeof chunkMeasurer>;
  readonly #framesFrom: (fromS: number) => Decoder['frames'];
  readonly #regionsOf: ReturnType<typeof regionReader>;
  readonly #usesCells: boolean;
  readonly #spares = { blocks: new Spares(), cells: new Spares() };
  readonly #blocksKey: string;
  #decoder: Decoder | null = null;
  #storing: Promise<unknown> = Promise.resolve();

  constructor(source: FrameSource, measures: Measures, signal: AbortSignal, threads?: number) {
    this.#source = source;
    this.#cache = source.cache;
    this.#blocksKey = this.#keyOf();
    this.#measures = measures;
    this.#measure = chunkMeasurer(measures, this.#spares.blocks);
    this.#regionsOf = regionReader(measures);
    this.#usesCells = measures.areas.some(({ basis }) => basis === 'cells');
    const tilePx = this.#usesCells ? measures.cells.blockPx : undefined;
    this.#framesFrom = measures.areas.some(({ basis }) => basis === 'pixels')
      ? (fromS) => source.frames(fromS, signal, threads)
      : (fromS) => source.tiledFrames(tilePx)(fromS, signal, threads);
  }

  /** As much of it as the cache holds. */
  async cached(index: number): Promise<Chunk | PartChunk> {
    const [blocks, sheets, ...ofPixels] = await Promise.all([
      this.#read(this.#blocksName(index), unpackBlocks, this.#spares.blocks),
      this.#usesCells ? this.#read(this.#cellsName(index), unpackSheets, this.#spares.cells) : null,
      ...this.#measures.areas.map((area) =>
        area.basis === 'pixels' ? this.#read(this.#regionName(index, area), unpackRegion) : null,
      ),
    ]);
    if (blocks?.times.length === 0) return { blocks, regions: this.#measures.areas.map(() => NO_FRAMES) };
    const regions = blocks && this.#regionsOf({ blocks, sheets: sheets ?? [], ofPixels }, chunkSpan(index));
    if (sheets) this.#spares.cells.giveBack(sheets[0].clippedShare);
    if (blocks && regions) return { blocks, regions };
    return { blocks, regions: null, patches: sheets?.map(({ patch }) => patch) ?? [] };
  }

  /** The cache is written while the next chunk is decoded. */
  async decoded(index: number, known: PartChunk): Promise<Chunk> {
    const span = chunkSpan(index);
    const measured = await this.#measure(this.#framesOf(index), patchesFor(this.#measures, span, known.patches));
    const regions = this.#regionsOf(measured, span);
    if (!regions) throw new Error('a region was not measured');
    await this.stored();
    // A decoder that gives up at damage says nothing of what one that starts after it would find.
    const hasEndedEarly = this.#decoder?.ahead.done && chunkSpan(index + 1).end < this.#source.clock.durationS;
    if (!hasEndedEarly) this.#storing = this.#store(index, measured, known.blocks !== null);
    this.#storing.catch(() => {});
    return { blocks: measured.blocks, regions };
  }

  /** Resolves when all that was decoded is in the cache, and rejects if it cannot be put there. */
  async stored(): Promise<void> {
    await this.#storing;
  }

  /** For a chunk that is stored and no longer in use. */
  discard({ blocks }: Chunk): void {
    this.#spares.blocks.giveBack(blocks.means);
  }

  async close(): Promise<void> {
    await this.#decoder?.frames.return(undefined);
    await this.#storing.catch(() => {});
  }

  async *#framesOf(index: number): Decoder['frames'] {
    const { start, end } = chunkSpan(index);
    let decoder = this.#decoder;
    if (!decoder || start < decoder.fromS || start > decoder.fromS + DECODE_THROUGH_S) {
      await decoder?.frames.return(undefined);
      const frames = this.#framesFrom(start);
      decoder = this.#decoder = { frames, ahead: await frames.next(), fromS: start };
    }
    while (!decoder.ahead.done && decoder.ahead.value.timeS < end) {
      if (decoder.ahead.value.timeS >= start) yield decoder.ahead.value;
      decoder.ahead = await decoder.frames.next();
    }
    decoder.fromS = end;
  }

  async #store(index: number, { blocks, sheets, ofPixels }: Measured, hasBlocks: boolean): Promise<void> {
    if (!hasBlocks) await this.#cache.write(this.#blocksName(index), packBlocks(blocks));
    if (blocks.times.length === 0) return;
    if (sheets.length > 0) await this.#cache.write(this.#cellsName(index), packSheets(sheets));
    for (const [i, region] of ofPixels.entries())
      if (region) await this.#cache.write(this.#regionName(index, this.#measures.areas[i]), packRegion(region));
  }

  async #read<Entry>(name: string, unpack: (bytes: Uint8Array) => Entry, spares?: Spares): Promise<Entry | null> {
    const stored = await this.#cache.read(name, spares);
    return stored && unpack(stored);
  }

  #keyOf(...details: string[]): string {
    return hashText(this.#source.clock.key, ...details).slice(0, 24);
  }

  #blocksName(index: number): string {
    return `${index}-${this.#blocksKey}`;
  }

  #cellsName(index: number): string {
    return `${this.#blocksName(index)}-cells`;
  }

  #regionName(index: number, area: Area): string {
    return `${index}-${this.#keyOf(area.keyWithin(chunkSpan(index)), this.#measures.channel?.name ?? '')}`;
  }
}
