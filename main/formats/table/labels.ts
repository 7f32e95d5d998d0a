import { isRate, isWave } from '../roles.ts';
import { bare, isValue, splitLine } from './cells.ts';
import { COMMENT, entryOf, isComment, isEntry, isLabelKey, labelsIn } from './preamble.ts';

export interface Label {
  name: string;
  unit: string;
}

const UNIT =
  /^[([].*[)\]]$|^([munµμk]?[svg]|(m|milli)?(sec(ond)?|volt)s?|hz|bpm|1?\/min|mmhg|%|a\.?u\.?|nu|adu?|counts?|(no.)?units?|.*hh:mm:ss\S*|ticks|k?ohms?|m\/\(?s\^?2\)?|deg\/s|local_flux|kpa|degrees.*|-|)$/i;
/** ShimmerCapture puts a row of these between the names and the units. */
const CALIBRATION = /^(raw|(un)?cal|)$/i;

/** The rows above the data that have a cell for most columns: names, and maybe units under them. */
function headerOf(lines: string[], separator: string, width: number): { names: string[]; units: string[] } {
  const cellsOf = (line: string): string[] =>
    splitLine(line.replace(COMMENT, ''), separator).map((cell) =>
      cell
        .replace(/[（）［］]/g, (bracket) => bracket.normalize('NFKC'))
        .trim()
        .replace(/^['"]+|['"]+$/g, '')
        .trim(),
    );
  const fits = (row: string[]): boolean =>
    row.filter(Boolean).length >= Math.max(1, width / 2) && row.some((cell) => /\p{L}/u.test(cell));
  const plain = lines
    .filter((line) => !isComment(line))
    .map(cellsOf)
    .filter((row) => row.length >= width && row.some((cell) => /[\p{L}%]/u.test(cell)))
    .filter((row) => !row.every((cell) => CALIBRATION.test(cell)));
  const rows = plain.some(fits)
    ? plain
    : lines
        .filter(isComment)
        .map(cellsOf)
        .filter((row) => row.length === width && fits(row));
  const last = rows.at(-1) ?? [];
  const above = rows.slice(0, -1).findLast(fits);
  const areUnits = last.filter((cell) => UNIT.test(cell)).length > 0.7 * last.length;
  return above && areUnits
    ? { names: above, units: last.map((unit) => unit.replace(/^[([](.*)[)\]]$/, '$1')) }
    : { names: rows.findLast(fits) ?? [], units: [] };
}

/** Facts such as `Device,X1` look like two names. They stand among other facts, and name no signal. */
function withoutFacts(preamble: string[], separator: string, width: number): string[] {
  const lastFact = preamble.findLastIndex((line) => isEntry(line) && !isComment(line));
  return preamble.filter((line, i) => {
    const { key, value } = entryOf(line);
    const cells = splitLine(line, separator).map(bare);
    const isAmongFacts = lastFact >= 0 && (i < lastFact || isValue(value));
    if (isLabelKey(key) && value && (isEntry(line) || (width === 1 && lastFact >= 0))) return false;
    const namesSignals = cells.length >= width && cells.some((cell) => isWave(cell) || isRate(cell, ''));
    return (namesSignals && !cells.some(isValue) && !isComment(line)) || !(isEntry(line) || isAmongFacts);
  });
}

/** From the row of names, else from lines that list them. `widest` is the number of cells in the longest row. */
export function labelsOf(preamble: string[], separator: string, width: number, widest: number): Label[] {
  const listed = labelsIn(preamble, width);
  const candidates = withoutFacts(preamble, separator, width);
  const header = headerOf(candidates, separator, width);
  const hasPlainRow = candidates.some((line) => /\w/.test(line) && !isComment(line));
  const isListed = listed.names.length > 0 && (header.names.length === 0 || !hasPlainRow);
  const names = isListed ? listed.names : header.names;
  const units = header.units.length > 0 && !isListed ? header.units : listed.units;
  const count = Math.max(names.findLastIndex(Boolean) + 1, names.length > 0 ? width : widest);
  return Array.from({ length: count }, (_, column) => {
    const [, name = names[column] ?? '', unit = units[column] ?? ''] =
      /^(.+?)\s*[([]([^()[\]]*)[)\]]$/.exec(names[column] ?? '') ?? [];
    return { name, unit: /^(-|no.units)$/.test(unit) ? '' : unit };
  });
}
