import {
  type DecodedFrame,
  type DecodeJob,
  decodeAs,
  decoderArguments,
  SAME_PIXELS,
  selectFrom,
  timingArguments,
} from './decode.ts';
import { MatroskaReader, UnfitOutput } from './matroska.ts';
import { VIDEO_STREAM } from './probe.ts';

/** The container waits this long for a stream that has no frame, which keeps those of one time together. */
const INTERLEAVE_US = 2e6;
const PIECE_BYTES = 1 << 18;

export interface TileJob extends DecodeJob {
  tilePx: number;
  tileBytes: number;
  chroma: { shiftX: number; shiftY: number };
  /** As ffprobe writes it. */
  timeBase: string;
  tickS: number;
  firstTick: number;
  /** An ffmpeg expression of `pts`, the ticks since the first frame. A frame at which it changes also comes whole. */
  period: string;
}

/** Both are overwritten by later frames. */
export interface DecodedTiles {
  /** Three planes of 16-bit means. */
  tiles: Uint8Array;
  whole: Uint8Array | null;
}

function filterGraph(job: TileJob): string {
  const { turn, pixelFormat, width, height, tilePx, chroma, firstTick, fromTick, period } = job;
  const range = pixelFormat.startsWith('yuvj') ? 'full' : 'mpeg';
  const centre = (shift: number): number => 128 * (2 ** shift - 1);
  const siting = `in_h_chr_pos=${centre(chroma.shiftX)}:in_v_chr_pos=${centre(chroma.shiftY)}`;
  // With one range on both sides and chroma at the centre, the area filter is an exact mean.
  const exactly = `flags=area+accurate_rnd:in_range=${range}:out_range=${range}:${siting}`;
  const frames = [
    selectFrom(fromTick),
    `setpts='PTS-(${firstTick})'`,
    ...turn,
    `scale=${width}:${height}:flags=${SAME_PIXELS}`,
    `format=${pixelFormat}`,
  ];
  return [
    `[0:${VIDEO_STREAM}]${frames.join()},split[a][b]`,
    // Variable 1 holds the period of the frame before.
    `[a]select='st(2,ld(1));not(eq(st(1,${period}),ld(2)))+not(n)'[whole]`,
    `[b]scale=${width / tilePx}:${height / tilePx}:${exactly},format=yuv444p16le[tiles]`,
  ].join(';');
}

function argumentsFor(job: TileJob): string[] {
  return [
    ...decoderArguments(job),
    ...(job.threads ? ['-filter_complex_threads', String(job.threads)] : []),
    ...['-filter_complex', filterGraph(job), '-map', '[whole]', '-map', '[tiles]'],
    ...[...timingArguments(job), '-c:v', 'rawvideo', '-threads', '1', '-enc_time_base', job.timeBase],
    ...['-max_interleave_delta', String(INTERLEAVE_US), '-allow_raw_vfw', '1', '-write_crc32', '0'],
    ...['-map_metadata', '-1', '-map_chapters', '-1', '-f', 'matroska', 'pipe:1'],
  ];
}

/**
 * As `decode`, for YUV frames that are whole tiles wide and high. ffmpeg averages each tile while the frame is in the
 * processor's cache, and a fraction of the bytes cross the pipe.
 */
export function decodeTiles(job: TileJob): AsyncGenerator<DecodedFrame<DecodedTiles>> {
  return decodeAs(job, () => {
    const [whole, tiles, piece] = [job.frameBytes, job.tileBytes, PIECE_BYTES].map((length) => new Uint8Array(length));
    const reader = new MatroskaReader(piece, [whole, tiles]);
    return {
      args: argumentsFor(job),
      buffer: piece,
      async take(fill, tick) {
        for (let isWhole = false; ; isWhole = true) {
          const frame = await reader.next(fill);
          if (!frame) return null;
          // ffmpeg 7 drops the frames that are in its filters when a stream changes its size.
          if (!(Math.abs(frame.timeMs - 1000 * (tick - job.firstTick) * job.tickS) < 1)) throw new UnfitOutput();
          if (frame.buffer === tiles) return { tiles, whole: isWhole ? whole : null };
        }
      },
    };
  });
}
