import { parse } from 'node:path';
import { lengthOf } from '../../../shared/beats/spans.ts';
import type { ReadOptions } from '../../../shared/contract/recording.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { DAY_S } from '../../../shared/time/zones.ts';
import { isUnnamedColumn } from '../../formats/roles.ts';
import { type Calendar, clockKind, momentsOf, type TimedFile } from './moments.ts';

interface Part {
  file: TimedFile;
  /** Where its second 0 lies, from that of the first part. */
  offsetS: number;
}

/** One file, or consecutive ones that are read as one. Its span is on the first part's clock. */
export interface Stream extends Span {
  parts: Part[];
  /** What the first part's stated start may mean. Empty without one. */
  moments: number[];
  joinedBy: 'times' | 'names' | 'request' | null;
  /** The holes and overlaps between its parts, added up. */
  misfitS: number;
}

const SNUG_S = 60;
/** File names that say so. */
const PART_WORD = /part|teil|chunk|seg|hour|stunde|split/i;
/** No lead has so long a number. */
const SERIAL_NUMBER = /\d{3}/;
const LEAD_WORD = /(^|[^a-z])(lead|ch|chan|channel|electrode|sensor|ableitung|[ct]?e[ck]g|v)[^a-z]*$/i;

/** From the end of each part to the start of the next. Below zero, they overlap. */
export const jointsOf = (parts: Part[]): number[] =>
  parts.slice(1).map(({ file, offsetS }, i) => offsetS + file.start - parts[i].offsetS - parts[i].file.end);

function streamOf(parts: Part[], moments: number[], joinedBy: Stream['joinedBy']): Stream {
  return {
    ...{ parts, moments, joinedBy },
    start: parts[0].file.start,
    end: Math.max(...parts.map(({ file, offsetS }) => offsetS + file.end)),
    misfitS: jointsOf(parts).reduce((total, jointS) => total + Math.abs(jointS), 0),
  };
}

const momentsOfFile = ({ stated }: TimedFile, calendar: Calendar): number[] =>
  stated ? momentsOf(stated, calendar) : [];

/** A table that was cut by lines has its names in the first part only. */
function areAlike(a: TimedFile, b: TimedFile): boolean {
  const isBare = ({ channelNames }: TimedFile): boolean => channelNames.every(isUnnamedColumn);
  if (a.kind !== b.kind || a.channelNames.length === 0) return false;
  if (isBare(a) || isBare(b)) return a.channelNames.length === b.channelNames.length;
  return a.channelNames.some((name) => b.channelNames.includes(name));
}

/** Files with channels in common, which may be parts of one recording. */
export function familiesOf(files: TimedFile[]): TimedFile[][] {
  const families: TimedFile[][] = [];
  for (const file of files) {
    const family = families.find((members) => members.some((member) => areAlike(member, file)));
    if (family) family.push(file);
    else families.push([file]);
  }
  return families;
}

/** Takes for each next part the earliest that begins about where the last one ends, or later. Null if one is left over. */
function chainFrom(first: Part, options: Part[], count: number): Part[] | null {
  const chain = [first];
  let left = options.filter(({ file }) => file !== first.file);
  while (chain.length < count) {
    const last = chain[chain.length - 1];
    const next = left.find(({ file, offsetS }) => {
      const jointS = offsetS + file.start - last.offsetS - last.file.end;
      const longestS = file.stated?.kind === 'time-of-day' ? DAY_S / 2 : Number.POSITIVE_INFINITY;
      return jointS > -Math.min(lengthOf(file), lengthOf(last.file)) / 2 && jointS < longestS;
    });
    if (!next) return null;
    chain.push(next);
    left = left.filter(({ file }) => file !== next.file);
  }
  return chain;
}

/** Of the orders that the files' times allow, the one with the least between its parts. */
function joinedByTimes(family: TimedFile[], calendar: Calendar): Stream | null {
  if (new Set(family.map(clockKind)).size > 1) return null;
  const firsts = family.flatMap((file) =>
    (file.stated ? momentsOfFile(file, calendar) : [0]).map((offsetS) => ({ file, offsetS })),
  );
  const byTime = [...firsts].sort((a, b) => a.offsetS + a.file.start - b.offsetS - b.file.start);
  const streams = firsts.flatMap((first) => {
    const parts = chainFrom(first, byTime, family.length)?.map(({ file, offsetS }) => ({
      file,
      offsetS: offsetS - first.offsetS,
    }));
    return parts ? streamOf(parts, first.file.stated ? [first.offsetS] : [], 'times') : [];
  });
  const leastS = Math.min(...streams.map(({ misfitS }) => misfitS));
  const best = streams.filter(({ misfitS }) => misfitS < leastS + 1e-3);
  if (best.length === 0) return null;
  const alike = best.filter(({ parts }) => parts[0].file === best[0].parts[0].file);
  return { ...best[0], moments: alike.flatMap(({ moments }) => moments) };
}

function endToEnd(files: TimedFile[], calendar: Calendar, joinedBy: Stream['joinedBy']): Stream {
  let endS = files[0].start;
  const parts = files.map((file) => {
    const offsetS = endS - file.start;
    endS += lengthOf(file);
    return { file, offsetS };
  });
  return streamOf(parts, momentsOfFile(files[0], calendar), joinedBy);
}

/** The names differ only in a number, and that number is not a lead's. Against start times, it takes a word for it. */
function areNamedAsParts(family: TimedFile[]): boolean {
  const stems = new Set(family.map(({ path }) => parse(path).name.replace(/[\s_.(-]*\d+\)?/g, '')));
  const [stem] = stems;
  if (stems.size > 1 || new Set(family.map(({ path }) => parse(path).name)).size < family.length) return false;
  const mayBeLeads =
    LEAD_WORD.test(stem) &&
    family.every(({ channelNames, path }) => channelNames.length === 1 && !SERIAL_NUMBER.test(parse(path).name));
  return PART_WORD.test(stem) || (!mayBeLeads && !family.every(({ stated }) => stated));
}

export function streamsOf(family: TimedFile[], calendar: Calendar, rule: ReadOptions['align']): Stream[] {
  const apart = family.map((file) => streamOf([{ file, offsetS: 0 }], momentsOfFile(file, calendar), null));
  if (family.length === 1) return apart;
  if (rule === 'follow') return [endToEnd(family, calendar, 'request')];
  const timed = joinedByTimes(family, calendar);
  // The wrong clock may be another file's, so parts that fit each other stay joined.
  if (rule === 'together' && family[0].kind !== 'reference')
    return timed && jointsOf(timed.parts).every((jointS) => jointS < SNUG_S) ? [timed] : apart;
  if (timed) return [timed];
  if (!areNamedAsParts(family)) return apart;
  const nameOf = ({ path }: TimedFile): string => parse(path).name;
  const byNumber = [...family].sort((a, b) => nameOf(a).localeCompare(nameOf(b), 'en', { numeric: true }));
  return [endToEnd(byNumber, calendar, 'names')];
}
