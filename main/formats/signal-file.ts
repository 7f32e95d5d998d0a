import type { ChannelInfo, ReadOptions } from '../../shared/contract/recording.ts';
import type { Span } from '../../shared/contract/time.ts';
import type { StatedStart } from '../files/stated-start.ts';

/** A table that is given as the reference may also be a list of beats. */
export type ReaderOptions = ReadOptions & { isReference?: boolean };

/** An open file of evenly sampled channels. Sample `i` of a channel lies at `startS + i / fs`. */
export interface SignalFile {
  format: string;
  /** The file and every companion that is read with it. */
  paths: string[];
  channels: ChannelInfo[];
  /** Each channel's place among a table's columns, counters included, for recordings that were stored with those. */
  channelNumbers?: number[];
  /** Time of the first sample: 0, unless a table's relative time column starts elsewhere. */
  startS: number;
  start: StatedStart | null;
  /** Whom the file says it is of. It is only compared with what other files say, and never shown or stored. */
  patient?: string;
  /** Unix time of second 0, from a column of Unix or ISO times. Recordings stored without an alignment go by it. */
  startUnixS: number | null;
  /** Likewise from a column of other clock times: what that clock read at second 0. */
  startClockS?: number;
  /** In such a recording, its times were taken for a channel. */
  wasUntimed?: boolean;
  gaps: Span[];
  /** Annotated beats in seconds, where they come with the file. */
  beats: Float64Array | null;
  /** Where the annotations mark flutter in place of beats. */
  flutter?: Span[];
  warnings: string[];
  /** In physical units. NaN marks an invalid sample, a gap, and anything outside the channel. */
  read(channel: number, firstSample: number, count: number): Promise<Float64Array>;
  /** The files that such a read depends on, where those are only some of `paths`. */
  pathsRead?(channel: number, firstSample: number, count: number): string[];
  close(): Promise<void>;
}

/** What a reader starts from: a file that begins at 0, has no gaps or beats, and holds nothing open. */
export const PLAIN_FILE = {
  startS: 0,
  start: null,
  startUnixS: null,
  gaps: [],
  beats: null,
  warnings: [],
  close: async (): Promise<void> => {},
};
