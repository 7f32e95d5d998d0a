import { lengthOf } from '../../../shared/beats/spans.ts';
import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { isTimeZone, machineZone, offsetText } from '../../../shared/time/zones.ts';
import { calendarOf, clockKind, isDated, SUMMER_TIME_ZONES, type TimedFile } from './moments.ts';
import { familiesOf, type Stream, streamsOf } from './parts.ts';

export interface PlacedStream extends Stream {
  /** Where its second 0 lies on the recording's clock. */
  shiftS: number;
  /** The moment that its start was taken to mean. */
  moment: number | null;
  /** The stream whose stated start it was compared with. Null where it is taken to start with the recording. */
  anchor: Stream | null;
  /** The time that it shares with that one. Below zero, the time between them. */
  sharedS: number;
}

export interface Placement {
  /** The first gives the recording its second 0. */
  streams: PlacedStream[];
  zone: string;
  /** `summer-time` and `overlap` are zones under which the files fit, where under this computer's they do not. */
  zoneFrom: 'option' | 'file' | 'computer' | 'summer-time' | 'overlap';
  /** A video's stamp was passed over, since the other files do not fit it. */
  isStampDropped: boolean;
}

/** Under the wrong rule of summer time, parts miss each other by an hour. */
const WRONG_HOUR_S = 3000;
const WHOLE_HOURS_S = Array.from({ length: 27 }, (_, i) => 3600 * (i - 12));
const BROKEN_HOURS_S = [-3.5, 3.5, 4.5, 5.5, 5.75, 6.5, 9.5, 10.5].map((hours) => 3600 * hours);

const kindOf = ({ parts }: Stream): ReturnType<typeof clockKind> => clockKind(parts[0].file);
const total = (streams: PlacedStream[], key: 'sharedS' | 'misfitS'): number =>
  streams.reduce((sumS, stream) => sumS + stream[key], 0);
const best = <One>(options: One[], score: (one: One) => number): One =>
  options.reduce((kept, one) => (score(one) > score(kept) + 1e-3 ? one : kept));

const unplaced = (stream: Stream): PlacedStream => ({
  ...stream,
  shiftS: 0,
  moment: stream.moments[0] ?? null,
  anchor: null,
  sharedS: 0,
});

/** Where a start may mean several moments, the files are taken to share as much time as they can. */
function placeOnOneClock([anchor, ...others]: Stream[]): PlacedStream[] {
  const beside = (stream: Stream, moment: number, zero: number): PlacedStream => {
    // Rounded to the microsecond, which is about all that a Unix time holds.
    const shiftS = Math.round(1e6 * (moment - zero)) / 1e6;
    const sharedS = Math.min(anchor.end, stream.end + shiftS) - Math.max(anchor.start, stream.start + shiftS);
    return { ...stream, shiftS, moment, anchor, sharedS };
  };
  const options = anchor.moments.map((zero) => [
    { ...unplaced(anchor), moment: zero },
    ...others.map((stream) =>
      best(
        stream.moments.map((moment) => beside(stream, moment, zero)),
        ({ sharedS }) => sharedS,
      ),
    ),
  ]);
  return best(options, (streams) => total(streams, 'sharedS'));
}

export function placeInZone(files: TimedFile[], zone: string, rule: ReadOptions['align']): PlacedStream[] {
  const calendar = calendarOf(files, zone);
  const streams = familiesOf(files).flatMap((family) => streamsOf(family, calendar, rule));
  if (rule === 'together') return streams.map(unplaced);
  const placed = (['wall', 'uptime'] as const)
    .map((kind) => streams.filter((stream) => kindOf(stream) === kind))
    .flatMap((alike) => (alike.length > 0 ? placeOnOneClock(alike) : []));
  return streams.map((stream) => placed.find(({ parts }) => parts === stream.parts) ?? unplaced(stream));
}

export const liesApart = ({ anchor, sharedS }: PlacedStream): boolean => anchor !== null && sharedS <= 0;

/** A start written in UTC says nothing of where the ward is. */
const namesLocalZone = ({ stated }: TimedFile): boolean =>
  stated?.zone !== undefined && !/^(z|utc|gmt|[+-]00:?00)$/i.test(stated.zone) && isTimeZone(stated.zone);

export const mixesLocalAndUnix = (files: TimedFile[]): boolean =>
  files.some(({ stated }) => stated?.kind === 'unix') &&
  files.some(({ stated }) => stated?.kind === 'local' || stated?.kind === 'time-of-day');

function placeInLikeliestZone(files: TimedFile[], { timeZone, align }: ReadOptions): Omit<Placement, 'isStampDropped'> {
  const inZone = (zone: string, zoneFrom: Placement['zoneFrom']): Omit<Placement, 'isStampDropped'> => ({
    ...{ zone, zoneFrom },
    streams: placeInZone(files, zone, align),
  });
  if (timeZone) return inZone(timeZone, 'option');
  const named = files.find(namesLocalZone)?.stated?.zone;
  const first = named ? inZone(named, 'file') : inZone(machineZone(), 'computer');
  if (files.length === 1 || !files.some(isDated) || (align ?? 'stated') !== 'stated') return first;

  const misfitS = (streams: PlacedStream[]): number =>
    total(streams, 'misfitS') + 3600 * streams.filter(({ joinedBy }) => joinedBy !== 'times').length;
  if (!named && mixesLocalAndUnix(files) && first.streams.some(liesApart)) {
    for (const offsetsS of [WHOLE_HOURS_S, BROKEN_HOURS_S]) {
      const fitting = offsetsS
        .map((offsetS) => inZone(offsetText(offsetS), 'overlap'))
        .filter(({ streams }) => !streams.some(liesApart));
      if (fitting.length > 0) return fitting.length === 1 ? fitting[0] : first;
    }
  }
  if (mixesLocalAndUnix(files) || familiesOf(files).length === files.length) return first;
  const others = [...SUMMER_TIME_ZONES, 'UTC'].map((zone) => inZone(zone, 'summer-time'));
  return (
    others.find(
      ({ streams }) =>
        misfitS(streams) < misfitS(first.streams) - WRONG_HOUR_S && total(streams, 'misfitS') < WRONG_HOUR_S,
    ) ?? first
  );
}

/** `files` has the video first, if there is one, and the reference last. */
export function placeFiles(files: TimedFile[], options: ReadOptions): Placement {
  const placed = placeInLikeliestZone(files, options);
  const [video, ...others] = placed.streams;
  const misfits = ({ anchor, sharedS, ...span }: PlacedStream): boolean =>
    anchor?.parts === video.parts && sharedS <= Math.min(lengthOf(video), lengthOf(span)) / 2;
  // A zone that was only fitted to a doubtful stamp is one guess too many.
  if (!files[0].stated?.isDoubtful || !(others.some(misfits) || placed.zoneFrom === 'overlap'))
    return { ...placed, isStampDropped: false };
  return { ...placeInLikeliestZone([{ ...files[0], stated: null }, ...files.slice(1)], options), isStampDropped: true };
}
