import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openSignalFile } from '../../main/formats/open.ts';
import { packageRoot } from '../../main/paths.ts';
import { realData } from '../../test/support/real-data.ts';
import type { SpeedRow } from './measure.ts';
import { run } from './process.ts';

const HOURS = 5;
const MOST_MB = 500;

/** A seat record's seven leads at 500 Hz, laid end to end. */
async function writeTable(path: string, hasTime: boolean): Promise<number> {
  const record = await openSignalFile(realData('seat-ecg', 'seat100.hea'));
  const [{ fs, samples }] = record.channels;
  const leads = await Promise.all(record.channels.map((_, i) => record.read(i, 0, samples)));
  await record.close();
  const rows = Array.from({ length: samples }, (_, row) => leads.map((lead) => lead[row].toFixed(4)).join());
  writeFileSync(path, `${hasTime ? 'time,' : ''}${record.channels.map(({ name }) => name).join()}\n`);
  for (let first = 0; first < HOURS * 3600 * fs; first += samples) {
    const lines = hasTime ? rows.map((row, i) => `${((first + i) / fs).toFixed(3)},${row}`) : rows;
    appendFileSync(path, `${lines.join('\n')}\n`);
  }
  return fs;
}

/** The peak memory of a whole run of the command on a long CSV table. */
export async function longTableSpeed(): Promise<SpeedRow[]> {
  const folder = mkdtempSync(join(tmpdir(), 'pulsesift-bench-'));
  const path = join(folder, 'leads.csv');
  const rows: SpeedRow[] = [];
  try {
    for (const hasTime of [true, false]) {
      const fs = await writeTable(path, hasTime);
      const args = [
        join(packageRoot, 'bin', 'pulsesift'),
        'analyze',
        '--json',
        path,
        ...(hasTime ? [] : ['--fs', `${fs}`]),
      ];
      const { peakMb, wallS } = await run(process.execPath, args, { PULSESIFT_HOME: folder });
      rows.push({
        work: `${HOURS} hours of seven leads as CSV, ${hasTime ? 'with' : 'without'} a time column, auto`,
        target: `under ${MOST_MB} MB`,
        measured: `${peakMb.toFixed(0)} MB for a file of ${(statSync(path).size / 1e6).toFixed(0)} MB; ${wallS.toFixed(0)} s`,
        met: peakMb < MOST_MB,
      });
    }
    return rows;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
