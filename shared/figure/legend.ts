import { sum } from '../dsp/statistics.ts';
import { type Block, type Ink, line, type MarkKind, marks, packed, rectangle, type Shape } from './shapes.ts';
import { LINE, label, widest, wrapped } from './text.ts';

export interface LegendEntry {
  name: string;
  kind: MarkKind | 'line' | 'patch';
  ink: Ink;
  dash?: number[];
}

const SAMPLE = 13;
const INDENT = SAMPLE + 4;
const GAP = 9;

function sample({ kind, ink, dash }: LegendEntry, x: number): Shape {
  const y = LINE / 2;
  if (kind === 'patch') return rectangle({ x: x + 2, y: y - 3, width: SAMPLE - 2, height: 6 }, ink);
  if (kind === 'line')
    return line(
      [
        [x + 1, y],
        [x + SAMPLE, y],
      ],
      ink,
      1.1,
      dash,
    );
  return marks(kind, [[x + SAMPLE - 3, y]], ink);
}

/** One block for each of its rows. Entries without a name are left out. */
export function legend(entries: LegendEntry[], width: number): Block[] {
  const sized = entries
    .filter(({ name }) => name)
    .map((entry) => {
      const lines = wrapped(entry.name, width - INDENT);
      return { entry, lines, room: INDENT + widest(lines) + GAP };
    });
  return packed(sized, ({ room }) => room, width + GAP).map((row) => ({
    height: LINE * Math.max(...row.map(({ lines }) => lines.length)) + 1,
    shapes: row.flatMap(({ entry, lines }, i) => {
      const x = sum(row.slice(0, i).map(({ room }) => room));
      return [sample(entry, x), ...label(lines, x + INDENT, (lines.length * LINE) / 2, { ink: 'text' })];
    }),
  }));
}
