// How quickly the signal viewer moves through 24 hours of analysed ECG: a real record, looped.
/// <reference lib="dom" />
import type { Page } from '@playwright/test';
import { Workstation } from '../../test/ui/harness.ts';
import { button } from '../../test/ui/steps.ts';
import { looped } from './long-ecg.ts';
import { latencyRow, type SpeedRow } from './measure.ts';

const NAME = 'A day';
const HALF_HOURS = 48;
const STEP_LIMIT_MS = 34;
const JUMP_LIMIT_MS = 250;
/** Bursts of notches with a look between them, in which the selected window follows and is worked out. */
const SCROLLING = { moves: 120, burst: 10, pauseMs: 50, lookMs: 600 };
const JUMPING = { moves: 15, burst: 1, pauseMs: 0, lookMs: 1000 };

/** From the input event to the paint after all that is in sight has come and been drawn, timed inside the page. */
function movesMs(page: Page, kind: 'wheel' | 'jump'): Promise<number[]> {
  return page.evaluate(
    async ({ moves, burst, pauseMs, lookMs, isWheel }) => {
      const viewer = document.querySelector('.traces') as HTMLElement;
      const bar = viewer.querySelector('.scrollbar') as HTMLInputElement;
      const timesMs: number[] = [];
      for (let move = 0; move < moves; move++) {
        await new Promise((resolve) => setTimeout(resolve, move % burst ? pauseMs : lookMs));
        const { from } = viewer.dataset;
        const drawn = new Promise<void>((resolve) => {
          const observer = new MutationObserver(() => {
            if (viewer.dataset.from === from || viewer.dataset.complete !== 'true') return;
            observer.disconnect();
            resolve();
          });
          observer.observe(viewer, { attributes: true });
        });
        const startMs = performance.now();
        if (isWheel) viewer.querySelector('.paper')?.dispatchEvent(new WheelEvent('wheel', { deltaY: 100 }));
        else {
          // Steps of the golden ratio land far from every earlier place.
          bar.valueAsNumber = (bar.valueAsNumber + 0.618 * Number(bar.max)) % (0.8 * Number(bar.max));
          bar.dispatchEvent(new Event('input', { bubbles: true }));
        }
        await drawn;
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        timesMs.push(performance.now() - startMs);
      }
      return timesMs;
    },
    { ...(kind === 'wheel' ? SCROLLING : JUMPING), isWheel: kind === 'wheel' },
  );
}

/** Before it is opened, so that the window does not fetch the growing result again and again. */
async function importDay(app: Workstation): Promise<void> {
  const { recording } = await app.call('importRecording', {
    spec: { files: [looped(app.scratch, 'mitdb', '100', HALF_HOURS)] },
    details: { name: NAME, patient: '' },
    roles: {},
  });
  await app.call('startAnalysis', { recordingId: recording.id, parameters: { modality: 'ecg' } });
  while ((await app.call('listJobs', {})).length > 0) await app.page.waitForTimeout(1000);
}

export async function measureViewer(page: Page): Promise<SpeedRow[]> {
  const rows: SpeedRow[] = [];
  async function measure(scale: string): Promise<void> {
    await page.locator('.traces[aria-busy=false]').waitFor();
    rows.push(latencyRow(`a scroll step, ${scale}`, STEP_LIMIT_MS, await movesMs(page, 'wheel')));
    rows.push(latencyRow(`a jump to an unread place, ${scale}`, JUMP_LIMIT_MS, await movesMs(page, 'jump')));
  }
  await button(page, NAME).click();
  await measure('25 mm/s');
  await page.getByLabel('Paper speed').selectOption('1 mm/s');
  await measure('1 mm/s');
  await button(page, 'Fill the window').click();
  await button(page, 'Full disclosure').click();
  await measure('a full-disclosure page');
  return rows;
}

export async function viewerSpeed(): Promise<SpeedRow[]> {
  const app = await Workstation.start();
  try {
    await importDay(app);
    return await measureViewer(app.page);
  } finally {
    await app.close();
  }
}
