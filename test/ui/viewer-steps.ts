import type { Page } from '@playwright/test';
import type { Span } from '../../shared/contract/time.ts';
import { drag, pointOn, type Spot } from './steps.ts';

/** A time, and a share of the paper's height. */
type Place = [timeS: number, y: number];

export const BEAT_STRIP = 0.04;

export async function shownSpan(page: Page): Promise<Span> {
  const viewer = page.locator('.traces[data-complete=true]');
  return viewer.evaluate(({ dataset }: HTMLElement) => ({ start: Number(dataset.from), end: Number(dataset.to) }));
}

async function spotOf(page: Page, [timeS, y]: Place): Promise<Spot> {
  const { start, end } = await shownSpan(page);
  return [(timeS - start) / (end - start), y];
}

export async function pointOnPaper(page: Page, place: Place): Promise<Spot> {
  return pointOn(page.locator('.paper'), await spotOf(page, place));
}

export async function dragOnPaper(page: Page, from: Place, to: Place): Promise<void> {
  await drag(page.locator('.paper'), await spotOf(page, from), await spotOf(page, to));
}

/** How tall the trace of a lead is drawn in a stretch, in the millimetres that make its time axis 25 mm/s. */
export async function drawnHeightMm(page: Page, lead: string, stretch: Span): Promise<number> {
  const shown = await shownSpan(page);
  const lane = page.getByRole('list', { name: 'Lanes' }).getByRole('listitem').filter({ hasText: lead });
  return lane.evaluate(
    (name, [{ start, end }, part]) => {
      const canvas = document.querySelector('.paper canvas') as HTMLCanvasElement;
      const pxPerS = canvas.width / (end - start);
      const { top, height } = name.getBoundingClientRect();
      // Below the beats' triangles.
      const y = top - canvas.getBoundingClientRect().top + 8;
      const width = Math.round((part.end - part.start) * pxPerS);
      const { data } = (canvas.getContext('2d') as CanvasRenderingContext2D).getImageData(
        (part.start - start) * pxPerS,
        y,
        width,
        height - 8,
      );
      const rows = [];
      for (let i = 0; i < data.length; i += 4)
        if (data[i + 1] > 100 && data[i + 3] > 60) rows.push(Math.floor(i / 4 / width));
      return rows.length > 0 ? (25 * (rows[rows.length - 1] - rows[0])) / pxPerS : Number.NaN;
    },
    [shown, stretch],
  );
}
