import type { Plot } from '../../../shared/contract/plot.ts';
import { type Box, INK, type Sheet } from './sheet.ts';

export const TRACK_NAME_WIDTH = 76;
const ROW = { height: 9, bar: 6, leastWidth: 2.2 };
const SMALL = { size: 6.5 };

export const tracksHeight = ({ tracks = [] }: Plot): number => tracks.length * ROW.height;

/** As much of the label as fits, or nothing. */
function fitted(sheet: Sheet, label: string, room: number): string {
  const letters = [...label.replace(/\s+/g, ' ')];
  const width = sheet.widthOf(letters.join(''), SMALL);
  if (width <= room) return letters.join('');
  const count = Math.floor((0.85 * letters.length * room) / width) - 1;
  return count >= 3 ? `${letters.slice(0, count).join('')}…` : '';
}

/** The rows of bars that stand on a plot's `area`. */
export function drawTracks(sheet: Sheet, plot: Plot, area: Box, x: (value: number) => number): void {
  const { pdf } = sheet;
  const right = area.x + area.width;
  const inside = (value: number): number => Math.max(area.x, Math.min(right - ROW.leastWidth, x(value)));
  for (const [row, { name, colour, spans }] of (plot.tracks ?? []).entries()) {
    const y = area.y - tracksHeight(plot) + row * ROW.height;
    sheet.put(name, area.x - TRACK_NAME_WIDTH - 4, y - 1, TRACK_NAME_WIDTH, { ...SMALL, colour, align: 'right' });
    pdf.rect(area.x, y, area.width, ROW.bar).fill(INK.panel);
    const bars = [...spans]
      .sort((a, b) => a.start - b.start)
      .map((span) => ({
        ...span,
        from: inside(span.start),
        to: Math.max(inside(span.start) + ROW.leastWidth, Math.min(right, x(span.end))),
      }));
    for (const { from, to, isOpen } of bars) {
      pdf
        .save()
        .rect(from, y, to - from, ROW.bar)
        .lineWidth(0.6)
        .fillOpacity(isOpen ? 0.12 : 1);
      pdf.fillAndStroke(colour, colour).restore();
    }
    // A label goes where it has most room: in its bar, after it, or before the first one.
    for (const [i, { from, to, label = '' }] of bars.entries()) {
      const [within, after, before] = [to - from, (bars[i + 1]?.from ?? right) - to, i === 0 ? from - area.x : 0].map(
        (room) => room - 4,
      );
      const needed = sheet.widthOf(label, SMALL);
      const room = [within, after, before].find((one) => one >= needed) ?? Math.max(within, after, before);
      const text = fitted(sheet, label, room);
      const textX = room === within ? from + 2 : room === after ? to + 2 : from - 2 - sheet.widthOf(text, SMALL);
      if (text) sheet.put(text, textX, y - 1, room + 20, { ...SMALL, colour: room === within ? 'white' : INK.text });
    }
  }
}
