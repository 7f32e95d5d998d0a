import type { Alignment } from '../../../shared/contract/recording.ts';
import { DAY_S } from '../../../shared/time/zones.ts';
import type { SignalFile } from '../../formats/signal-file.ts';
import type { OpenSource } from '../source.ts';

type Clock = Pick<SignalFile, 'startUnixS' | 'startClockS'>;

function shiftOf(file: Clock, recording: Clock): number {
  if (file.startUnixS !== null && recording.startUnixS !== null) return file.startUnixS - recording.startUnixS;
  if (file.startClockS === undefined || recording.startClockS === undefined) return 0;
  // Midnight may lie between the two starts.
  const shiftS = file.startClockS - recording.startClockS;
  return Math.abs(shiftS) < DAY_S ? shiftS - DAY_S * Math.round(shiftS / DAY_S) : shiftS;
}

/** How the files lay before alignments were stored: only tables' time columns were compared, and no files were joined. */
export function earlierStreams(sources: OpenSource[]): Alignment['streams'] {
  const clocks = sources.map(({ signals }) => (signals?.wasUntimed ? null : signals));
  const video = sources.find((source) => source.video)?.video;
  const own = video ? { startUnixS: video.info.startUnixS } : (clocks[0] ?? { startUnixS: null });
  return sources.flatMap(({ signals }, source) => {
    const clock = clocks[source];
    return signals ? [[{ source, shiftS: clock ? shiftOf(clock, own) : -signals.startS }]] : [];
  });
}
