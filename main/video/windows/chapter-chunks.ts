import { setImmediate as nextTurn } from 'node:timers/promises';
import { shifted } from '../../../shared/beats/spans.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { Chapter } from '../chapter.ts';
import { areaFrom } from './areas.ts';
import type { PlacedChunk } from './assemble.ts';
import { chunkIndexAt, chunkSpan } from './chunk.ts';
import { ChunkReader, type PartChunk } from './chunk-reader.ts';
import type { Chunk, Measures } from './measure.ts';
import { approximateRegion } from './regions.ts';

/** What the cache has of a stretch, and the way to the rest. */
export interface Stretch {
  /** It has blocks whose regions would have to be decoded again. */
  lacksRegions: boolean;
  complete(approximate: boolean): Promise<PlacedChunk[]>;
}

/** One chapter's chunks for one request's windows, which come in time order. */
export class ChapterChunks {
  readonly #chapter: Chapter;
  readonly #measures: Measures;
  readonly #signal: AbortSignal;
  readonly #reader: ChunkReader;
  /** The exact chunks of the window before, which the next one may overlap. */
  #held = new Map<number, Chunk>();

  constructor(chapter: Chapter, measures: Measures, signal: AbortSignal, threads?: number) {
    this.#chapter = chapter;
    this.#measures = { ...measures, areas: measures.areas.map((area) => areaFrom(area, chapter.startS)) };
    this.#signal = signal;
    this.#reader = new ChunkReader(chapter.source, this.#measures, signal, threads);
    chapter.onRead();
  }

  /** `reach` is on the video's clock. */
  async within(reach: Span): Promise<Stretch> {
    const { source, startS } = this.#chapter;
    const first = chunkIndexAt(Math.max(0, reach.start - startS));
    const last = chunkIndexAt(Math.min(source.clock.durationS, reach.end - startS));
    const indices = Array.from({ length: last - first + 1 }, (_, i) => first + i);
    const found = await Promise.all(indices.map((index) => this.#held.get(index) ?? this.#reader.cached(index)));
    for (const [index, chunk] of this.#held) if (index < first || index > last) this.#reader.discard(chunk);
    this.#held = new Map();
    return {
      lacksRegions: found.some(({ blocks, regions }) => blocks && !regions),
      complete: async (approximate) => {
        const placed: PlacedChunk[] = [];
        for (const [i, index] of indices.entries()) {
          this.#signal.throwIfAborted();
          const chunk = await (approximate ? this.#approximate(index, found[i]) : this.#exact(index, found[i]));
          placed.push({ chunk, startS, span: shifted(chunkSpan(index), startS) });
        }
        await this.#reader.stored();
        return placed;
      },
    };
  }

  close(): Promise<void> {
    return this.#reader.close();
  }

  async #exact(index: number, known: Chunk | PartChunk): Promise<Chunk> {
    const chunk = known.regions ? known : await this.#reader.decoded(index, known);
    this.#held.set(index, chunk);
    return chunk;
  }

  async #approximate(index: number, known: Chunk | PartChunk): Promise<Chunk> {
    const blocks = known.blocks ?? (await this.#exact(index, known)).blocks;
    const regions = this.#measures.areas.map((area) => approximateRegion(blocks, area, this.#measures));
    await nextTurn();
    return { blocks, regions };
  }
}
