import type { VideoCache } from '../cache/video-cache.ts';
import type { Frame, FrameSource, TiledFrame } from '../source/frame-source.ts';
import { hashText } from '../source/hash.ts';
import { Spares } from '../spares.ts';
import type { Area } from './areas.ts';
import {
  type BlockChunk,
  chunkSpan,
  packBlocks,
  packRegion,
  type RegionChunk,
  unpackBlocks,
  unpackRegion,
} from './chunk.ts';
import { type Chunk, chunkMeasurer, type Measures, wholeFrameRegion } from './measure.ts';

/** Decoding this far on to reach a chunk costs about as much as seeking to it. */
const DECODE_THROUGH_S = 2;

export type CachedChunk = Chunk | { blocks: BlockChunk | null; regions: null };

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
  /** The blocks already hold the only region, which is the whole frame. */
  readonly #needsOnlyBlocks: boolean;
  readonly #spares = new Spares();
  readonly #blocksKey: string;
  #decoder: Decoder | null = null;
  #storing: Promise<unknown> = Promise.resolve();

  constructor(source: FrameSource, measures: Measures, signal: AbortSignal, threads?: number) {
    this.#source = source;
    this.#cache = source.cache;
    this.#blocksKey = this.#keyOf();
    this.#measures = measures;
    this.#needsOnlyBlocks = !measures.channel && measures.areas.every(({ isWholeFrame }) => isWholeFrame);
    this.#measure = chunkMeasurer(this.#needsOnlyBlocks ? { ...measures, areas: [] } : measures, this.#spares);
    this.#framesFrom = (fromS) => source[this.#needsOnlyBlocks ? 'tiledFrames' : 'frames'](fromS, signal, threads);
  }

  /** As much of it as the cache holds. */
  async cached(index: number): Promise<CachedChunk> {
    const stored = await this.#cache.read(this.#blocksName(index));
    if (!stored) return { blocks: null, regions: null };
    const blocks = unpackBlocks(stored);
    if (this.#needsOnlyBlocks) return { blocks, regions: [wholeFrameRegion(blocks)] };
    const regions = await Promise.all(this.#measures.areas.map((area) => this.#cachedRegion(index, area)));
    return regions.every((region) => region !== null) ? { blocks, regions } : { blocks, regions: null };
  }

  /** The cache is written while the next chunk is decoded. */
  async decoded(index: number, hasBlocks: boolean): Promise<Chunk> {
    const { blocks, regions } = await this.#measure(this.#framesOf(index));
    await this.stored();
    // A decoder that gives up at damage says nothing of what one that starts after it would find.
    const hasEndedEarly = this.#decoder?.ahead.done && chunkSpan(index + 1).end < this.#source.clock.durationS;
    if (!hasEndedEarly) this.#storing = this.#store(index, { blocks, regions }, hasBlocks);
    this.#storing.catch(() => {});
    return { blocks, regions: this.#needsOnlyBlocks ? [wholeFrameRegion(blocks)] : regions };
  }

  /** Resolves when all that was decoded is in the cache, and rejects if it cannot be put there. */
  async stored(): Promise<void> {
    await this.#storing;
  }

  /** For a chunk that is stored and no longer in use. */
  discard({ blocks }: Chunk): void {
    this.#spares.giveBack(blocks.means);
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

  async #store(index: number, { blocks, regions }: Chunk, hasBlocks: boolean): Promise<void> {
    if (!hasBlocks) await this.#cache.write(this.#blocksName(index), packBlocks(blocks));
    for (const [i, region] of regions.entries()) {
      await this.#cache.write(this.#regionName(index, this.#measures.areas[i]), packRegion(region));
    }
  }

  async #cachedRegion(index: number, area: Area): Promise<RegionChunk | null> {
    const stored = await this.#cache.read(this.#regionName(index, area));
    return stored && unpackRegion(stored);
  }

  #keyOf(...details: string[]): string {
    return hashText(this.#source.clock.key, ...details).slice(0, 24);
  }

  #blocksName(index: number): string {
    return `${index}-${this.#blocksKey}`;
  }

  #regionName(index: number, area: Area): string {
    return `${index}-${this.#keyOf(area.keyWithin(chunkSpan(index)), this.#measures.channel?.name ?? '')}`;
  }
}
