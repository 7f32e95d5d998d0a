// How quickly a library of 500 analysed recordings is listed and sorted. Needs `npm run build`.
/// <reference lib="dom" />
import { join } from 'node:path';
import { analyseFiles } from '../../main/batch/analyse-files.ts';
import { saveToLibrary, withService } from '../../main/cli/library.ts';
import { writeDemo } from '../../main/demo/demo.ts';
import { ask } from '../../main/service/client.ts';
import { Workstation } from '../../test/ui/harness.ts';
import { button } from '../../test/ui/steps.ts';
import type { SpeedRow } from './measure.ts';

const RECORDINGS = 500;

const row = (work: string, limitMs: number, ms: number): SpeedRow => ({
  work,
  target: `${limitMs} ms`,
  measured: `${Math.round(ms)} ms`,
  met: ms <= limitMs,
});

async function cpuMs(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

export async function librarySpeed(): Promise<SpeedRow[]> {
  const app = await Workstation.start();
  try {
    const [home, backup] = ['home', 'backup.db'].map((name) => join(app.scratch, name));
    const batch = await analyseFiles({ files: (await writeDemo(app.scratch)).files.slice(1) }, { forReport: true });
    const rows: SpeedRow[] = [];
    await withService({ home }, async (service) => {
      for (let i = 0; i < RECORDINGS; i++) {
        batch.review.details.name = `Bed ${i}`;
        await saveToLibrary(service, batch);
      }
      rows.push(
        row('listing with no stored findings, CPU', 5000, await cpuMs(() => ask(service, 'listRecordings', {}))),
      );
    });
    await withService({ home }, async (service) => {
      const listing = (): Promise<number> => cpuMs(() => ask(service, 'listRecordings', {}));
      rows.push(row('first listing after a start, CPU', 2000, await listing()));
      rows.push(row('a further listing, CPU', 50, await listing()));
      await ask(service, 'backUp', { path: backup });
    });
    await app.call('restore', { path: backup });
    await app.page.getByText(`${RECORDINGS} recordings. `).waitFor();
    const sortMs = await button(app.page, 'Name').evaluate(async (heading: HTMLElement) => {
      const timesMs: number[] = [];
      for (let trial = 0; trial < 9; trial++) {
        const startMs = performance.now();
        heading.click();
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        timesMs.push(performance.now() - startMs);
      }
      return timesMs.sort((a, b) => a - b)[4];
    });
    // Rows come as the list is scrolled, and its end must be within reach.
    const last = button(app.page, `Bed ${RECORDINGS - 1}`);
    while (!(await last.isVisible()))
      await app.page
        .getByRole('row')
        .last()
        .scrollIntoViewIfNeeded()
        .catch(() => {});
    return [...rows, row('reversing the order on screen, median', 200, sortMs)];
  } finally {
    await app.close();
  }
}
