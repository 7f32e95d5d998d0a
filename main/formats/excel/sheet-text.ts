export type Cell = string | number | boolean | Date | null;

const DAY_MS = 86_400_000;
/** A time with no date lies just after day 0, in either of a workbook's two calendars. */
const DAYS_ZERO = [Date.UTC(1904, 0, 1), Date.UTC(1899, 11, 30)];
const LATEST_TIME_ALONE = Date.UTC(1905, 0, 1);
/** A title sheet may hold a few numbers too. */
const ENOUGH_ROWS = 10;

const holdsValue = (row: Cell[]): boolean =>
  row.some((cell) => typeof cell === 'number' || cell instanceof Date || /^[+-]?\d[\d.,;:e+\s-]*$/i.test(String(cell)));

/** The first sheet with data, and how many have any. */
export function chooseSheet(sheets: Cell[][][]): { index: number; withData: number } {
  const counts = sheets.map((rows) => rows.filter(holdsValue).length);
  const enough = Math.max(1, Math.min(ENOUGH_ROWS, Math.max(...counts)));
  return { index: counts.findIndex((count) => count >= enough), withData: counts.filter((count) => count > 1).length };
}

/** The library rounds down to milliseconds, so a stamp is often one short, which at 500 Hz is half a sample. */
function restored(stamps: number[]): number[] {
  const mean = (stamps[stamps.length - 1] - stamps[0]) / (stamps.length - 1);
  for (const step of [Math.round(mean), mean]) {
    const origins = stamps.map((stamp, i) => stamp - i * step);
    const latest = origins.reduce((a, b) => Math.max(a, b));
    if (stamps.length > 2 && origins.every((origin) => latest - origin <= 1 + Number(step % 1 !== 0)))
      return stamps.map((_, i) => latest + i * step);
  }
  return stamps.map((stamp) => ((stamp + 1) % 100 === 0 ? stamp + 1 : stamp));
}

function stampTexts(stamps: number[]): string[] {
  const areDays = stamps.every((stamp) => stamp % DAY_MS === 0 && stamp > LATEST_TIME_ALONE);
  return restored(stamps).map((stamp) => {
    const micros = Math.round(1000 * (stamp - Math.floor(stamp)));
    const [date, time] = new Date(Math.floor(stamp)).toISOString().slice(0, -1).split('T');
    const exact = `${time}${micros % 1000 > 0 ? String(micros).padStart(3, '0') : ''}`;
    if (stamp > LATEST_TIME_ALONE) return areDays ? date : `${date} ${exact}`;
    const zero = DAYS_ZERO.find((day) => day <= stamp) ?? stamp;
    return `${String(Math.floor((stamp - zero) / 3_600_000)).padStart(2, '0')}${exact.slice(2)}`;
  });
}

/** As tab-separated text with decimal points, without the empty columns at its left. */
export function sheetLines(rows: Cell[][]): string[] {
  const used = [...(rows[0] ?? []).keys()].filter((column) => rows.some((row) => row[column] !== null));
  const columns = used.map((column) => {
    const cells = rows.map((row) => row[column]);
    const stamps = cells.flatMap((cell) =>
      cell instanceof Date && Number.isFinite(cell.getTime()) ? cell.getTime() : [],
    );
    const texts = stamps.length > 0 ? stampTexts(stamps).reverse() : [];
    return cells.map((cell) => {
      if (cell instanceof Date) return Number.isFinite(cell.getTime()) ? texts.pop() : '';
      if (typeof cell !== 'string') return cell === null ? '' : String(Number(cell));
      // Whole lines of a CSV file may have been pasted into one column.
      return used.length === 1 ? cell : cell.replace(/\s+/g, ' ').replace(/^([+-]?\d+),(\d+)$/, '$1.$2');
    });
  });
  return rows.map((_, row) => columns.map((column) => column[row]).join('\t'));
}
