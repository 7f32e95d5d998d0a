import { sum } from '../dsp/statistics.ts';
import type { Block, Text } from './shapes.ts';

export const TEXT_SIZE = 7;
export const TITLE_SIZE = 8;
export const LINE = 9;
export const TITLE_LINE = 10.5;
/** From the middle of a line down to its baseline, as a share of the size. */
export const BASELINE = 0.35;

/** DejaVu Sans from the space to the tilde, in hundredths of its size. The usual fonts that stand in for it are narrower. */
const ADVANCES = [
  32, 41, 46, 84, 64, 96, 78, 28, 40, 40, 50, 84, 32, 37, 32, 34, 64, 64, 64, 64, 64, 64, 64, 64, 64, 64, 34, 34, 84,
  84, 84, 54, 100, 69, 69, 70, 78, 64, 58, 78, 76, 30, 30, 66, 56, 87, 75, 79, 61, 79, 70, 64, 62, 74, 69, 99, 69, 62,
  69, 40, 34, 40, 84, 50, 50, 62, 64, 55, 64, 62, 36, 64, 64, 28, 28, 58, 28, 98, 64, 62, 64, 64, 42, 53, 40, 64, 60,
  82, 60, 60, 53, 64, 34, 64, 84,
];
/** For any other character. */
const WIDE_ADVANCE = 110;
/** What bold adds to a character, at most. */
const BOLD_ADVANCE = 11;

export function textWidth(text: string, isTitle = false): number {
  const advances = [...text].map(
    (character) => (ADVANCES[character.charCodeAt(0) - 32] ?? WIDE_ADVANCE) + (isTitle ? BOLD_ADVANCE : 0),
  );
  return (sum(advances) * (isTitle ? TITLE_SIZE : TEXT_SIZE)) / 100;
}

export const widest = (texts: string[]): number => Math.max(0, ...texts.map((text) => textWidth(text)));

/** Nothing is left out: a word that is too wide by itself is broken. */
export function wrapped(text: string, width: number, isTitle = false): string[] {
  const fits = (part: string): boolean => textWidth(part, isTitle) <= width;
  const lines: string[] = [];
  for (const word of text.match(/[^\s\p{Cc}]+/gu) ?? []) {
    for (const [i, piece] of (fits(word) ? [word] : [...word]).entries()) {
      const longer = `${lines.at(-1)}${i === 0 ? ' ' : ''}${piece}`;
      if (lines.length > 0 && fits(longer)) lines[lines.length - 1] = longer;
      else lines.push(piece);
    }
  }
  return lines;
}

export type TextStyle = Partial<Pick<Text, 'anchor' | 'ink' | 'isTitle' | 'isUpright'>>;

/** The lines are centred on `y`, or on `x` if they are upright. */
export function label(lines: string[], x: number, y: number, style: TextStyle = {}): Text[] {
  return lines.map((text, i) => {
    const shift = (i - (lines.length - 1) / 2) * (style.isTitle ? TITLE_LINE : LINE);
    const place = style.isUpright ? { x: x + shift, y } : { x, y: y + shift };
    return { kind: 'text', text, ...place, anchor: 'start', ink: 'muted', ...style };
  });
}

export function paragraph(text: string, left: number, width: number, style: TextStyle = {}): Block {
  const lines = wrapped(text, width, style.isTitle);
  const height = lines.length * (style.isTitle ? TITLE_LINE : LINE);
  const x = style.anchor === 'middle' ? left + width / 2 : left;
  return { height: height && height + 2, shapes: label(lines, x, height / 2, style) };
}
