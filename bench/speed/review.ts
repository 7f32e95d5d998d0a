// How quickly the review window answers on a 30-minute recording: the synthetic demo, looped. Needs `npm run build`.
/// <reference lib="dom" />
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { writeDemo } from '../../main/demo/demo.ts';
import { DEMO_DURATION_S } from '../../main/demo/story.ts';
import { findProgram } from '../../main/files/programs.ts';
import { Workstation } from '../../test/ui/harness.ts';
import { button, drawFaceRoi, followed, importFiles, settled } from '../../test/ui/steps.ts';
import { latencyRow, type SpeedRow } from './measure.ts';

const LOOPS = (30 * 60) / DEMO_DURATION_S;
/** A review of 180 windows in five minutes leaves 1.7 s for each. */
const LOOK_MS = 1000;
const TRIALS = 15;
const ZOOM_FRAMES = 120;

async function writeLongRecording(folder: string): Promise<string[]> {
  const [film, table] = (await writeDemo(join(folder, 'demo'))).files;
  const paths = [join(folder, 'long.mkv'), join(folder, 'long.csv')];
  execFileSync(await findProgram('ffmpeg'), [
    '-v',
    'error',
    '-stream_loop',
    `${LOOPS - 1}`,
    '-i',
    film,
    '-c',
    'copy',
    paths[0],
  ]);
  const [header, ...rows] = readFileSync(table, 'utf8').trim().split('\n');
  const shifted = (loop: number): string =>
    rows.map((row) => row.replace(/^[^,]+/, (time) => (Number(time) + loop * DEMO_DURATION_S).toFixed(3))).join('\n');
  writeFileSync(paths[1], [header, ...Array.from({ length: LOOPS }, (_, loop) => shifted(loop))].join('\n'));
  return paths;
}

type Answer = 'result' | 'exact result';

/** From the input event to the paint after the traces show another result, timed inside the page. */
async function answerMs(
  page: Page,
  trigger: 'keydown' | 'pointerup',
  act: () => Promise<void>,
  awaited: Answer = 'result',
): Promise<number> {
  const probe = await page.evaluateHandle(
    ([type, wanted]) => {
      const traces = document.querySelector('.traces') as HTMLElement;
      const analyses = document.querySelector('.analysis-bar select') as HTMLSelectElement;
      const elapsedMs = new Promise<number>((resolve) => {
        const watch = ({ timeStamp }: Event): void => {
          const analysisId = analyses.value;
          let isAnswering = type === 'keydown';
          const observer = new MutationObserver(() => {
            // Until the edit has made it stale or replaced it, what changes comes from the analysis that is running.
            isAnswering ||= document.querySelector('.timeline-body.stale') !== null || analyses.value !== analysisId;
            const isRough = wanted === 'exact result' && traces.dataset.approximate === 'true';
            if (!isAnswering || traces.ariaBusy === 'true' || isRough) return;
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
          });
          observer.observe(traces, { attributeFilter: ['aria-busy', 'data-start', 'data-approximate'] });
        };
        addEventListener(type, watch, { once: true, capture: true });
      });
      return { elapsedMs };
    },
    [trigger, awaited],
  );
  await act();
  return probe.evaluate(({ elapsedMs }) => elapsedMs);
}

async function repeated(page: Page, trial: (index: number) => Promise<number>): Promise<number[]> {
  const timesMs: number[] = [];
  for (let index = 0; index < TRIALS; index++) {
    await page.waitForTimeout(LOOK_MS);
    timesMs.push(await trial(index));
  }
  return timesMs;
}

/** One notch of the wheel on every frame, in and then out again. */
function zoomFramesMs(page: Page): Promise<number[]> {
  return page.locator('.timeline-overlay').evaluate(async (timeline, count) => {
    const framesMs: number[] = [];
    let lastMs = await new Promise<number>(requestAnimationFrame);
    for (let frame = 0; frame < count; frame++) {
      timeline.dispatchEvent(
        new WheelEvent('wheel', { deltaY: frame < count / 2 ? -25 : 25, clientX: innerWidth / 2, bubbles: true }),
      );
      const nowMs = await new Promise<number>(requestAnimationFrame);
      framesMs.push(nowMs - lastMs);
      lastMs = nowMs;
    }
    return framesMs;
  }, ZOOM_FRAMES);
}

/** The analysis that follows the move before is still running. */
async function moveRoi(page: Page, index: number, awaited: Answer): Promise<number> {
  await page.locator('.roi rect').hover();
  await page.mouse.down();
  const { x = 0, y = 0, width = 0, height = 0 } = (await page.locator('.roi rect').boundingBox()) ?? {};
  // Every position is new, and near the first.
  const [dx, dy] = awaited === 'result' ? [index % 2 ? -7 : 8, 0] : [0, index % 2 ? -7 : 8];
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 2 });
  return answerMs(page, 'pointerup', () => page.mouse.up(), awaited);
}

export async function measureReview(): Promise<SpeedRow[]> {
  const app = await Workstation.start();
  try {
    const { page } = app;
    const nextWindow = (): Promise<number> => answerMs(page, 'keydown', () => page.keyboard.press('ArrowRight'));
    await importFiles(app, await writeLongRecording(app.scratch));
    const rows = [latencyRow('next window on screen, camera', 100, await repeated(page, nextWindow))];
    rows.push(latencyRow('a frame of timeline zoom', 34, await zoomFramesMs(page)));
    await drawFaceRoi(page);
    await followed(app);
    for (const awaited of ['result', 'exact result'] as const) {
      const timesMs = await repeated(page, (index) => moveRoi(page, index, awaited));
      rows.push(latencyRow(`a redrawn ROI's first ${awaited}`, 500, timesMs));
    }
    await followed(app);
    await button(page, 'ECG').click();
    await page.getByRole('heading', { name: 'Video' }).waitFor();
    await settled(app);
    return [...rows, latencyRow('next window on screen, seven-lead ECG', 100, await repeated(page, nextWindow))];
  } finally {
    await app.close();
  }
}

if (import.meta.main) console.table(await measureReview());
