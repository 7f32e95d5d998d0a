import { readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';

/** The text of each page. */
export async function pagesOf(path: string): Promise<string[]> {
  const pdf = await getDocument({ data: new Uint8Array(readFileSync(path)) }).promise;
  const pages = await Promise.all(
    Array.from({ length: pdf.numPages }, async (_, i) => (await pdf.getPage(i + 1)).getTextContent()),
  );
  return pages.map(({ items }) =>
    items
      .map((item) => ('str' in item ? item.str : ''))
      .join(' ')
      .replace(/\s+/g, ' '),
  );
}

/** The corners of every line that is drawn, in points and in the order of drawing. */
export function linesOf(path: string): number[][][] {
  const streams = [...readFileSync(path, 'latin1').matchAll(/\nstream\n(.*?)\nendstream/gs)];
  const drawn = streams.map(([, packed]) => inflateSync(Buffer.from(packed, 'latin1')).toString('latin1')).join('\n');
  const lines: number[][][] = [];
  for (const [, x, y, operator] of drawn.matchAll(/^(\S+) (\S+) ([ml])$/gm)) {
    if (operator === 'm') lines.push([]);
    lines.at(-1)?.push([Number(x), Number(y)]);
  }
  return lines;
}
