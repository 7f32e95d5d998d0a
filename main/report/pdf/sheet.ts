import { createRequire } from 'node:module';
import { join } from 'node:path';
import PdfDocument from 'pdfkit';
import { sum } from '../../../shared/dsp/statistics.ts';
import { packageRoot } from '../../paths.ts';

export const INK = {
  text: '#1b2430',
  muted: '#5b6675',
  rule: '#d5dae1',
  panel: '#f2f5f8',
  accent: '#0b6e8a',
  reference: '#8a93a0',
  warning: '#b45309',
  mild: '#e9b949',
  grave: '#b42318',
};

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface TextStyle {
  size?: number;
  bold?: boolean;
  colour?: string;
  align?: 'left' | 'center' | 'right';
}

/** A paragraph. An empty one is left out. */
export type Line = [text: string, style: TextStyle];

export interface RenderedPdf {
  bytes: Uint8Array;
  warnings: string[];
}

/** Under each block. */
export const BLOCK_GAP = 6;
export const HEADING_HEIGHT = 27;
const MARGIN = 44;
const FOOTER_HEIGHT = 56;
const NOTICE = 'Pulsesift is research software, not a certified medical device.';
/** The embedded font covers Latin, Greek and Cyrillic well. */
const UNPRINTABLE =
  /[^\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Common}\p{Script=Inherited}]|[\u3000-\u{10ffff}]/u;

function fontPath(name: string): string {
  return createRequire(join(packageRoot, 'package.json')).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
}

/** A4 pages that fill from top to bottom. */
export class Sheet {
  readonly pdf: PDFKit.PDFDocument;
  readonly left = MARGIN;
  readonly width: number;
  y = MARGIN;
  #hasUnprintable = false;

  constructor(title: string, created: Date) {
    const info = { Title: title, Creator: 'Pulsesift', Producer: 'Pulsesift', CreationDate: created };
    this.pdf = new PdfDocument({
      size: 'A4',
      margin: 0,
      bufferPages: true,
      info,
      // A default font under another name would be parsed anew at every change of font.
      font: '',
      lang: 'en',
    });
    this.pdf.registerFont('regular', fontPath('DejaVuSans')).registerFont('bold', fontPath('DejaVuSans-Bold'));
    this.width = this.pdf.page.width - 2 * MARGIN;
  }

  get #bottom(): number {
    return this.pdf.page.height - FOOTER_HEIGHT;
  }

  /** What is left of this page. */
  get room(): number {
    return this.#bottom - this.y;
  }

  #use({ size = 8.5, bold = false, colour = INK.text }: TextStyle): PDFKit.PDFDocument {
    return this.pdf
      .font(bold ? 'bold' : 'regular')
      .fontSize(size)
      .fillColor(colour);
  }

  heightOf(text: string, width: number, style: TextStyle = {}): number {
    return this.#use(style).heightOfString(text, { width, lineGap: 1.5 });
  }

  widthOf(text: string, style: TextStyle = {}): number {
    return this.#use(style).widthOfString(text);
  }

  /** Text at a fixed place; it does not move the flow. */
  put(text: string, x: number, y: number, width: number, style: TextStyle = {}): void {
    this.#hasUnprintable ||= UNPRINTABLE.test(text);
    const options = {
      width,
      align: style.align,
      lineGap: 1.5,
      features: { liga: false } as unknown as PDFKit.Mixins.OpenTypeFeatures[],
    };
    this.#use(style).text(text.replace(/[^\P{Cc}\n]/gu, ' '), x, y, options);
  }

  newPage(): void {
    this.pdf.addPage();
    this.y = MARGIN;
  }

  /** Starts a new page unless this much room is left. Returns whether it did. */
  need(height: number): boolean {
    const isFull = this.y + height > this.#bottom;
    if (isFull) this.newPage();
    return isFull;
  }

  /** Takes the next `height` points of the page, split into equal columns. */
  take(height: number, columns = 1, gap = 14): Box[] {
    this.need(height);
    const { y } = this;
    const width = (this.width - gap * (columns - 1)) / columns;
    this.y += height + BLOCK_GAP;
    return Array.from({ length: columns }, (_, i) => ({ x: this.left + i * (width + gap), y, width, height }));
  }

  paragraph(text: string, style: TextStyle = {}): void {
    const [box] = this.take(this.heightOf(text, this.width, style) - 2);
    this.put(text, box.x, box.y, box.width, style);
  }

  lines(lines: Line[]): void {
    for (const [text, style] of lines) if (text) this.paragraph(text, style);
  }

  /** What `lines` takes of the page. */
  heightOfLines(lines: Line[]): number {
    return sum(lines.map(([text, style]) => (text ? this.heightOf(text, this.width, style) - 2 + BLOCK_GAP : 0)));
  }

  /** `room` is what must fit below it on the same page. */
  heading(text: string, room = 50): void {
    if (!this.need(30 + room) && this.y > MARGIN) this.y += 8;
    this.paragraph(text, { size: 11, bold: true, colour: INK.accent });
  }

  rule(y: number, colour = INK.rule): void {
    this.pdf
      .moveTo(this.left, y)
      .lineTo(this.left + this.width, y)
      .lineWidth(0.5)
      .stroke(colour);
  }

  async finish(footer: string): Promise<RenderedPdf> {
    const { count } = this.pdf.bufferedPageRange();
    const style = { size: 7, colour: INK.muted };
    for (let page = 0; page < count; page++) {
      this.pdf.switchToPage(page);
      this.rule(this.#bottom + 14);
      this.put(`${NOTICE}  ${footer}`, this.left, this.#bottom + 20, this.width - 55, style);
      this.put(`Page ${page + 1} of ${count}`, this.left, this.#bottom + 20, this.width, { ...style, align: 'right' });
    }
    this.pdf.end();
    const chunks: Buffer[] = [];
    for await (const chunk of this.pdf) chunks.push(chunk as Buffer);
    const warnings = this.#hasUnprintable
      ? ['Some text is in a script other than Latin, Greek or Cyrillic, and may print wrongly. Check the PDF.']
      : [];
    return { bytes: Buffer.concat(chunks), warnings };
  }
}
