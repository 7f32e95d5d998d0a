import { basename } from 'node:path';
import {
  type Alignment,
  type ReadOptions,
  type WallClock,
  wallClockSchema,
} from '../../../shared/contract/recording.ts';
import { InputError } from '../../../shared/errors.ts';
import { lengthText } from '../../../shared/text/format.ts';
import { DAY_S } from '../../../shared/time/zones.ts';
import type { Video } from '../../video/video.ts';
import type { OpenSource } from '../source.ts';
import { accountOf } from './account.ts';
import { clockKind, isDated, type TimedFile } from './moments.ts';
import { jointsOf } from './parts.ts';
import { liesApart, type PlacedStream, type Placement, placeFiles } from './place.ts';

export interface Aligned {
  alignment: Alignment;
  clock: WallClock | undefined;
  warnings: string[];
}

/** A recorded file that lies before second 0, or days away, would give only empty windows and a wrong reason. */
function checkBelongs(stream: PlacedStream): void {
  const { parts, anchor, shiftS, sharedS } = stream;
  const refuse = (file: TimedFile, other: TimedFile, apartS: number, choice: 'follow' | 'together'): never => {
    throw new InputError({
      file: file.path,
      cause: `By their stated starts, it and ${basename(other.path)} were recorded ${lengthText(apartS)} apart.`,
      remedy: "Analyse them one at a time. If a device's clock was wrong, say how the files lie.",
      question: { option: 'align', prompt: 'How do the files lie in time?', choices: [choice] },
    });
  };
  if (parts[0].file.kind === 'reference') return;
  for (const [i, jointS] of jointsOf(parts).entries())
    if (jointS > DAY_S) refuse(parts[i + 1].file, parts[i].file, jointS, 'follow');
  if (anchor && liesApart(stream) && (shiftS + stream.end <= 0 || -sharedS > DAY_S))
    refuse(parts[0].file, anchor.parts[0].file, -sharedS, 'together');
}

/** The reference's start alone does not tell when the recording began. */
function wallClockOf({ streams, zone, zoneFrom }: Placement): WallClock | undefined {
  const onWall = streams.filter(({ parts }) => clockKind(parts[0].file) === 'wall');
  const [own] = onWall;
  if (!own || own.moment === null || own.parts[0].file.kind === 'reference') return undefined;
  const hasDate = onWall.some(({ parts, anchor }) => (anchor || parts === own.parts) && isDated(parts[0].file));
  const { stated } = own.parts[0].file;
  if (!hasDate) return { startUnixS: (stated?.seconds ?? 0) % DAY_S, timeZone: 'UTC', hasDate, isZoneAssumed: false };
  const isZoneAssumed = zoneFrom !== 'option' && zoneFrom !== 'file';
  return {
    startUnixS: own.moment,
    timeZone: zone,
    hasDate,
    isZoneAssumed,
    ...(stated?.isDoubtful && { isDoubtful: true }),
  };
}

/** The video first, since it gives second 0, however many chapters it has. */
function timedFiles(sources: OpenSource[], video: Video | null): TimedFile[] {
  const signals = sources.flatMap(({ source: { path, kind }, signals: file }, source) => {
    if (!file) return [];
    const lengthS = Math.max(0, ...file.channels.map(({ samples, fs }) => samples / fs));
    const end = Math.max(file.startS + lengthS, file.beats?.at(-1) ?? 0);
    return {
      source,
      path,
      kind,
      stated: file.start,
      channelNames: file.channels.map(({ name }) => name),
      start: file.startS,
      end,
    };
  });
  if (!video) return signals;
  const source = sources.findIndex((one) => one.video);
  const { path, kind } = sources[source].source;
  return [
    { source, path, kind, stated: video.start, channelNames: [], start: 0, end: video.info.durationS },
    ...signals,
  ];
}

export function alignSources(sources: OpenSource[], video: Video | null, options: ReadOptions): Aligned {
  const files = timedFiles(sources, video);
  const placement = placeFiles(files, options);
  placement.streams.forEach(checkBelongs);
  const { notes, warnings } = accountOf(files, placement, options.align);
  const streams = placement.streams
    .filter(({ parts }) => parts[0].file.kind !== 'video')
    .map(({ parts, shiftS }) => parts.map(({ file, offsetS }) => ({ source: file.source, shiftS: shiftS + offsetS })));
  return { alignment: { streams, notes }, clock: wallClockSchema.safeParse(wallClockOf(placement)).data, warnings };
}
