import type { Figure } from '../contract/plot.ts';
import { layOut } from './layout.ts';
import { type Drawing, type Ink, PAPER_INKS, rounded, type Shape } from './shapes.ts';
import { BASELINE, TEXT_SIZE, TITLE_SIZE } from './text.ts';

const SVG_MARGIN = 4;

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');

function element(name: string, attributes: Record<string, string | number | undefined | false>, content = ''): string {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined || value === false
      ? []
      : ` ${key}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${given.join('')}${content ? `>${content}</${name}>` : '/>'}\n`;
}

function markupOf(shape: Shape, inks: Record<Ink, string>): string {
  if (shape.kind === 'group') {
    const { clip, down, shapes } = shape;
    const content = shapes.map((one) => markupOf(one, inks)).join('');
    // An inner <svg> clips without an id, which several figures on one page would have to keep apart.
    const clipped = clip
      ? element('svg', { ...clip, viewBox: [clip.x, clip.y, clip.width, clip.height].map(rounded).join(' ') }, content)
      : content;
    return down && content ? element('g', { transform: `translate(0 ${rounded(down)})` }, clipped) : clipped;
  }
  const colour = inks[shape.ink] ?? shape.ink;
  if (shape.kind === 'path') {
    const { data, stroke, dash, opacity } = shape;
    const paint = stroke
      ? { fill: 'none', stroke: colour, 'stroke-width': stroke, 'stroke-dasharray': dash?.join(' ') }
      : { fill: colour };
    return data && element('path', { d: data, ...paint, opacity });
  }
  const { text, x, y, anchor, isTitle, isUpright } = shape;
  const attributes = {
    x,
    y: y + BASELINE * (isTitle ? TITLE_SIZE : TEXT_SIZE),
    fill: colour,
    'text-anchor': anchor,
    'font-size': isTitle && TITLE_SIZE,
    'font-weight': isTitle && 'bold',
    transform: isUpright && `rotate(-90 ${rounded(x)} ${rounded(y)})`,
  };
  return element('text', attributes, escaped(text));
}

/** Without `inks` it is drawn on white paper. Its text stays text, for an editor to change. */
export function svgOf({ title, width, height, shapes }: Drawing, inks?: Record<Ink, string>): string {
  const frame = {
    x: -SVG_MARGIN,
    y: -SVG_MARGIN,
    width: rounded(width + 2 * SVG_MARGIN),
    height: rounded(height + 2 * SVG_MARGIN),
  };
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    role: 'img',
    'aria-label': title,
    width: `${frame.width}pt`,
    height: `${frame.height}pt`,
    viewBox: Object.values(frame).join(' '),
    'font-family': "'DejaVu Sans', Verdana, Arial, sans-serif",
    'font-size': TEXT_SIZE,
    'stroke-linecap': 'round',
    'stroke-linejoin': 'round',
  };
  const paper = inks ? '' : element('rect', { ...frame, fill: '#ffffff' });
  return element('svg', attributes, paper + markupOf({ kind: 'group', shapes }, inks ?? PAPER_INKS));
}

export const svgFileText = (figure: Figure): string => svgOf(layOut(figure)[0]);

/** `number` counts a study's figures from 1. */
export function svgFileName({ title }: Figure, number: number): string {
  const words =
    title
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .slice(0, 60)
      .match(/[a-z0-9]+/g) ?? [];
  return `${['figure', String(number).padStart(2, '0'), ...words].join('-')}.svg`;
}
