import { basename, parse } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import type { StatedStart } from '../files/stated-start.ts';

/** What places a video file among others. */
export interface Piece {
  path: string;
  durationS: number;
  frameRate: number;
  start: StatedStart | null;
}

export interface Order {
  /** For each piece, in the given order. */
  startsS: number[];
  by: 'times' | 'names' | 'given';
  /** Of the whole, where the first piece states one. */
  start: StatedStart | null;
}

interface Numbered extends Piece {
  /** Equal for the chapters of one recording. Null if the name is no chapter's. */
  series: string | null;
  number: number;
}

/** A container's stamp has whole seconds, and a camera takes a moment to write it. */
const STAMP_SLACK_S = 1.5;

/** GoPro's GX010042, GX020042, and its older GOPR0042, GP010042; then names such as `night_part2`. */
function numbered(piece: Piece): Numbered {
  const name = parse(piece.path).name.toLowerCase();
  const goPro = /^(.*)g(?:opr|([hlpsx])(\d\d))(\d{4})$/.exec(name);
  if (goPro) return { ...piece, series: `${goPro[1]} ${goPro[2] ?? 'p'} ${goPro[4]}`, number: Number(goPro[3] ?? 0) };
  const part = /^(.*(?<![a-z])(?:part|chapter|seg(?:ment)?|teil))[ ._-]?(\d+)(\D*)$/.exec(name);
  return { ...piece, series: part && `${part[1]} ${part[3]}`, number: Number(part?.[2]) };
}

const areOfOneSeries = (a: Numbered, b: Numbered): boolean => a.series !== null && a.series === b.series;

const statedStartS = ({ start }: Piece): number => start?.seconds ?? Number.NaN;

function refuse(before: Piece, piece: Piece, cause: string, remedy: string): InputError {
  return new InputError({ file: piece.path, cause: cause.replace('$', () => basename(before.path)), remedy });
}

/** A hole of unknown length cannot be put on a clock. */
function checkNoneMissing(before: Numbered, piece: Numbered): void {
  if (!areOfOneSeries(before, piece) || piece.number <= before.number + 1) return;
  const cause = 'By their names, a chapter is missing between $ and this one, and no time tells how long it is.';
  throw refuse(before, piece, cause, 'Add the missing chapter, or open the two parts one at a time.');
}

/** The time between one piece's end and the next one's start. `statedS` is what their stamps make it. */
function holeBetween(before: Numbered, piece: Numbered, statedS: number): number {
  const isExact = !before.start?.isDoubtful && !piece.start?.isDoubtful;
  if (isExact && statedS > -0.9 / before.frameRate) return statedS;
  const isNext = areOfOneSeries(before, piece) && piece.number > before.number;
  const ifStampedAtEndS = statedS + before.durationS - piece.durationS;
  if (!isExact && Math.abs(statedS) < STAMP_SLACK_S) return 0;
  // A camera may stamp each chapter with its end, or all of them with the start of the first.
  if (!isExact && isNext && (statedS < 0 || Math.abs(ifStampedAtEndS) < STAMP_SLACK_S)) {
    checkNoneMissing(before, piece);
    return 0;
  }
  if (statedS > 0) return statedS;
  const overlapS = Number(Math.min(-statedS, piece.durationS).toPrecision(3));
  throw refuse(
    before,
    piece,
    `By the times that they state, it overlaps $ by ${overlapS} s, so the two seem to be from two cameras.`,
    'A recording has one camera: open them one at a time. If they do follow each other, call them part1 and part2.',
  );
}

/** Stated times tell first, then the cameras' naming. Else the pieces follow each other as they were given. */
export function orderOf(given: Piece[]): Order {
  const pieces = given.map(numbered);
  const isTimed = pieces.every(({ start }) => start && start.kind === pieces[0].start?.kind);
  const isNamed = pieces.every((piece) => areOfOneSeries(piece, pieces[0]));
  const areStampsExact = isTimed && pieces.every(({ start }) => !start?.isDoubtful);
  const byTime = (a: Numbered, b: Numbered): number => (isTimed ? statedStartS(a) - statedStartS(b) : 0);
  const byName = (a: Numbered, b: Numbered): number =>
    (isTimed || isNamed) && areOfOneSeries(a, b) ? a.number - b.number : 0;
  const sorted = [...pieces].sort((a, b) =>
    isNamed && !areStampsExact ? byName(a, b) || byTime(a, b) : byTime(a, b) || byName(a, b),
  );

  const starts = new Map([[sorted[0], 0]]);
  // The last piece whose stamp told something new. Counting from it keeps a clock's drift from adding up.
  let anchor = { statedS: statedStartS(sorted[0]), startS: 0 };
  for (const [i, piece] of sorted.slice(1).entries()) {
    const before = sorted[i];
    const endS = (starts.get(before) ?? 0) + before.durationS;
    if (!isTimed) checkNoneMissing(before, piece);
    const statedS = statedStartS(piece);
    const startS = endS + (isTimed ? holeBetween(before, piece, anchor.startS + statedS - anchor.statedS - endS) : 0);
    starts.set(piece, Number(startS.toFixed(9)));
    if (statedS !== anchor.statedS) anchor = { statedS, startS };
  }
  const doTimesTell = isTimed && anchor.startS > 0;
  const [first] = sorted;
  return {
    startsS: pieces.map((piece) => starts.get(piece) ?? 0),
    by: doTimesTell ? 'times' : isNamed ? 'names' : 'given',
    start: first.start,
  };
}
