import { InputError, type Problem } from '../../shared/errors.ts';

/** The exit status. */
export const BAD_INPUT = 2;

/** Names from files may hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => (character === '\n' ? character : '?'));
}

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function tell(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${printable(text)}\n`);
}

export function problemText(problem: Problem): string {
  const { message } = new InputError(problem);
  const flag =
    problem.question && `--${problem.question.option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return `${message}${flag && !message.includes(flag) ? ` Use ${flag}.` : ''}`;
}

export function warn(warnings: string[]): void {
  for (const warning of new Set(warnings)) tell(`Warning: ${warning}`);
}

/** One line that is redrawn on a terminal, and a line every few seconds in a log. */
export function progressReporter(): (label: string, progress: number) => void {
  const { isTTY } = process.stderr;
  let shownAt = Date.now();
  return (label, progress) => {
    if (isTTY && progress >= 1) process.stderr.write('\r\x1b[K');
    if (progress >= 1 || Date.now() - shownAt < (isTTY ? 100 : 5000)) return;
    shownAt = Date.now();
    const line = `${printable(label)}: ${Math.floor(100 * progress)}%`;
    process.stderr.write(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
  };
}

export function table(rows: string[][]): string {
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
