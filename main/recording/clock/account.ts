import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { MAX_BRIDGED_S } from '../../../shared/limits.ts';
import { counted, lengthText } from '../../../shared/text/format.ts';
import { isDated, SUMMER_TIME_ZONES, type TimedFile } from './moments.ts';
import { familiesOf, jointsOf, type Stream } from './parts.ts';
import { liesApart, mixesLocalAndUnix, type PlacedStream, type Placement, placeInZone } from './place.ts';

// Files are called by their place in the list of sources, and no date is given, so that all this survives de-identification.

interface Remark {
  text: string;
  /** It rests on a guess, or asks for a step. */
  isWarning?: boolean;
}

const OPENING = 'Alignment: ';
const NAME_THE_ZONE = 'Name the time zone (--time-zone)';
const TOGETHER = 'let the files start together (--align together)';

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

function nameOf(files: Pick<TimedFile, 'kind' | 'source'>[]): string {
  const { kind, source } = files[0];
  if (kind !== 'signals') return `the ${kind}`;
  if (files.length === 1) return `file ${source + 1}`;
  const numbers = files.map((file) => file.source + 1);
  const isRun = numbers.length > 2 && numbers.every((number, i) => number === numbers[0] + i);
  return `files ${isRun ? `${numbers[0]} to` : `${numbers.slice(0, -1).join(', ')} and`} ${numbers.at(-1)}`;
}

const streamName = ({ parts }: Stream): string =>
  parts.length > 1 && parts[0].file.kind === 'signals' ? 'the joined files' : nameOf([parts[0].file]);
const verb = (stream: Stream, plural: string, singular = `${plural}s`): string =>
  streamName(stream).endsWith('files') ? plural : singular;

function ofParts({ parts, joinedBy }: Stream): Remark[] {
  if (!joinedBy) return [];
  const files = parts.map(({ file }) => file);
  const joined = `${capital(files[0].kind === 'reference' ? "the reference's files" : nameOf(files))} follow each other`;
  if (joinedBy === 'request') return [{ text: `${joined} without a break, as was asked.` }];
  if (joinedBy === 'names')
    return [
      {
        text: `${joined} without a break, in the order of their names: their times do not tell. If they were recorded side by side, ${TOGETHER}.`,
        isWarning: true,
      },
    ];
  const jointsS = jointsOf(parts).filter((jointS) => Math.abs(jointS) > MAX_BRIDGED_S);
  const [gapsS, overlapsS] = [jointsS.filter((jointS) => jointS > 0), jointsS.filter((jointS) => jointS < 0)];
  const gaps =
    gapsS.length > 0
      ? `with ${counted(gapsS.length, 'gap')} of up to ${lengthText(Math.max(...gapsS))}`
      : 'without a gap';
  const overlaps =
    overlapsS.length > 0
      ? ` They overlap by up to ${lengthText(-Math.min(...overlapsS))}, and there the earlier one is read.`
      : '';
  return [{ text: `${joined} by their own times, ${gaps}.${overlaps}` }];
}

function ofPlace(stream: PlacedStream, first: PlacedStream, rule: ReadOptions['align']): Remark {
  const { anchor, shiftS, sharedS } = stream;
  const name = streamName(stream);
  if (!anchor) {
    const together = `${capital(name)} ${verb(stream, 'are', 'is')} taken to start with ${streamName(first)}`;
    if (rule === 'together') return { text: `${together}, as was asked.` };
    const stating = [stream, first].filter(({ moments }) => moments.length > 0);
    if (stating.length === 0) return { text: `${together}, since neither states a start.` };
    const why =
      stating.length === 1
        ? `only ${streamName(stating[0])} ${verb(stating[0], 'state')} a start`
        : 'their clocks are of different kinds';
    return { text: `${together}, since ${why}.`, isWarning: true };
  }
  const other = streamName(anchor);
  if (liesApart(stream)) {
    const where =
      shiftS + stream.start < anchor.start
        ? `${verb(stream, 'end')} ${lengthText(-sharedS)} before the start`
        : `${verb(stream, 'start')} ${lengthText(-sharedS)} after the end`;
    return {
      text: `By their stated starts, ${name} ${where} of ${other}, so they cannot be compared. Check that they belong together. If a device's clock was wrong, ${TOGETHER}.`,
      isWarning: true,
    };
  }
  const when =
    Math.abs(shiftS) < 0.0005 ? 'with' : `${lengthText(Math.abs(shiftS))} ${shiftS < 0 ? 'before' : 'after'}`;
  const text = `By their stated starts, ${name} ${verb(stream, 'start')} ${when} ${other}.`;
  if (anchor.parts[0].file.stated?.isDoubtful)
    return {
      text: `${text} A video's stamp may as well tell when the file was finished: if they do not fit, ${TOGETHER}.`,
      isWarning: true,
    };
  const lostS = -(shiftS + stream.start);
  if (stream.parts[0].file.kind === 'reference' || lostS < 1) return { text };
  return { text: `${text} The first ${lengthText(lostS)} lie before second 0, and are not analysed.`, isWarning: true };
}

function ofZone(files: TimedFile[], { streams, zoneFrom }: Placement, rule: ReadOptions['align']): string[] {
  if (zoneFrom === 'summer-time')
    return [
      `The files follow each other only if the clocks changed between them as they do for summer time, or failed to, so that is assumed. ${NAME_THE_ZONE} to be sure.`,
    ];
  if (zoneFrom === 'overlap')
    return [
      `One file has local time and another UTC. They overlap in one time zone only, which is not this computer's, so that one is assumed. ${NAME_THE_ZONE} to be sure.`,
    ];
  const compared = streams.filter(({ anchor }) => anchor);
  if (zoneFrom !== 'computer' || compared.length === 0) return [];
  if (mixesLocalAndUnix(files))
    return [
      `One file has local time and another UTC, so this computer's time zone is assumed. ${NAME_THE_ZONE} if the recording was made in another.`,
    ];
  const differs = (zone: string): boolean =>
    placeInZone(files, zone, rule).some(({ shiftS }, i) => Math.abs(shiftS - streams[i]?.shiftS) > 1);
  return files.some(({ stated }) => stated?.kind === 'local') && [...SUMMER_TIME_ZONES, 'UTC'].some(differs)
    ? [
        `In some time zones the clocks changed between these files' starts. ${NAME_THE_ZONE} if the recording was not made in this computer's.`,
      ]
    : [];
}

function ofSideBySide(files: TimedFile[], streams: Stream[]): string[] {
  return familiesOf(files)
    .filter(
      (family) => family.length > 1 && streams.some(({ parts }) => parts.length === 1 && parts[0].file === family[0]),
    )
    .filter(([a, b]) => a.channelNames.join() === b.channelNames.join())
    .map(
      (family) =>
        `${capital(family[0].kind === 'reference' ? "the reference's files" : nameOf(family))} have the same channels, and are read side by side. If they are consecutive, let them follow each other (--align follow).`,
    );
}

/** Says how the files were aligned. */
export function accountOf(
  files: TimedFile[],
  placement: Placement,
  rule: ReadOptions['align'],
): { notes: string[]; warnings: string[] } {
  const { streams, isStampDropped } = placement;
  const [first, ...others] = streams;
  const remarks = [...streams.flatMap(ofParts), ...others.map((stream) => ofPlace(stream, first, rule))];
  const isInRepeatedHour =
    streams.every(({ moments, parts }) => moments.length !== 1 && (moments.length === 0 || isDated(parts[0].file))) &&
    first.moments.length > 1;
  const warnings = [
    ...remarks.filter(({ isWarning }) => isWarning).map(({ text }) => text),
    ...(isStampDropped ? ["The video's own stamp does not fit the other files, and is passed over."] : []),
    ...(rule === 'together' ? [] : ofSideBySide(files, streams)),
    ...ofZone(files, placement, rule),
    ...(isInRepeatedHour
      ? [
          'The start lies in the hour that comes twice when summer time ends, and the files do not tell in which. Clock times may be an hour early in UTC.',
        ]
      : []),
  ];
  return {
    notes: remarks.filter(({ isWarning }) => !isWarning).map(({ text }) => text),
    warnings: warnings.map((text) => OPENING + text),
  };
}
