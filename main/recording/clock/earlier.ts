import type { Alignment, Channel, ReadOptions } from '../../../shared/contract/recording.ts';
import { DAY_S } from '../../../shared/time/zones.ts';
import type { SignalFile } from '../../formats/signal-file.ts';
import type { OpenSource } from '../source.ts';
import { channelsFrom } from '../stored-channels.ts';

type Clock = Pick<SignalFile, 'startUnixS' | 'startClockS'>;

function shiftOf(file: Clock, recording: Clock): number {
  if (file.startUnixS !== null && recording.startUnixS !== null) return file.startUnixS - recording.startUnixS;
  if (file.startClockS === undefined || recording.startClockS === undefined) return 0;
  // Midnight may lie between the two starts.
  const shiftS = file.startClockS - recording.startClockS;
  return Math.abs(shiftS) < DAY_S ? shiftS - DAY_S * Math.round(shiftS / DAY_S) : shiftS;
}

/**
 * How the files lay before alignments were stored: only the time columns of tables were compared, and no files were
 * joined. Where a rate was given and the `stored` channels are more than today's, the times were taken for a channel.
 */
export function earlierStreams(
  sources: OpenSource[],
  { fs }: ReadOptions,
  stored: Channel[] = [],
): Alignment['streams'] {
  const hadClock = ({ signals }: OpenSource, index: number): boolean =>
    !fs || channelsFrom(stored, index).length <= (signals?.channels.length ?? 0);
  const clocks = sources.map((source, index) => (hadClock(source, index) ? source.signals : null));
  const video = sources.find((source) => source.video)?.video;
  const own = video ? { startUnixS: video.info.startUnixS } : (clocks[0] ?? { startUnixS: null });
  return sources.flatMap(({ signals }, source) => {
    const clock = clocks[source];
    return signals ? [[{ source, shiftS: clock ? shiftOf(clock, own) : -signals.startS }]] : [];
  });
}
