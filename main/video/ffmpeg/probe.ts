import { text } from 'node:stream/consumers';
import { InputError } from '../../../shared/errors.ts';
import type { Input } from './input.ts';
import { start } from './process.ts';

/** In ffprobe's own names. Times are ticks of the stream's time base. */
export interface Packet {
  pts?: number;
  dts?: number;
  size: string;
  flags: string;
}

export interface Stream {
  index: number;
  codec_name?: string;
  width?: number;
  height?: number;
  pix_fmt?: string;
  color_range?: string;
  color_space?: string;
  r_frame_rate: string;
  avg_frame_rate: string;
  time_base: string;
  duration?: string;
  start_time?: string;
  side_data_list?: { displaymatrix?: string }[];
}

export interface Probe {
  stream: Stream;
  format: { format_name: string; duration?: string; tags?: Record<string, string> };
  packets: Packet[];
}

/** The first video stream that is not a cover picture. */
export const VIDEO_STREAM = 'V:0';

/** `interval` is in ffprobe's notation; without one, every packet is listed, which reads the whole file. */
export async function probe(ffprobe: string, input: Input, file: string, interval?: string): Promise<Probe> {
  const entries = 'stream:format=format_name,duration:format_tags:packet=pts,dts,size,flags';
  const args = ['-select_streams', VIDEO_STREAM, '-show_streams', '-show_entries', entries, '-of', 'json=compact=1'];
  const running = start(
    ffprobe,
    [...args, ...(interval ? ['-read_intervals', interval] : []), ...input.args],
    file,
    input,
  );
  running.stdin.end(input.text);
  const [json] = await Promise.all([text(running.stdout), running.finished]);
  const { streams = [], format, packets = [] } = JSON.parse(json) as Partial<Probe> & { streams?: Stream[] };
  if (!streams[0] || !format)
    throw new InputError({
      file,
      cause: 'It holds no video, and may be sound only.',
      remedy: 'Choose a video. If it holds an ECG as sound, convert it to WAV.',
    });
  // An edit list keeps packets that are decoded but never shown.
  return { stream: streams[0], format, packets: packets.filter(({ flags }) => !flags.includes('D')) };
}

/** ffprobe's `30000/1001`; NaN for its `0/0`. */
export function fraction(written: string): number {
  const [numerator, denominator] = written.split('/').map(Number);
  return numerator / denominator;
}
