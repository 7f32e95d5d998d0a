import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '../../main/paths.ts';
import { realData } from '../../test/support/real-data.ts';
import type { SpeedRow } from './measure.ts';
import { type Cost, inTurns, run } from './process.ts';

const DAY_S = 86_400;
/** Thirty minutes of the two-minute record, in overlapping windows. */
const SEAT = { copies: 15, step: '2' };

/** A WFDB record laid end to end, without its annotations. */
export function looped(folder: string, set: string, name: string, copies: number): string {
  const [first, ...signals] = readFileSync(realData(set, `${name}.hea`), 'utf8').split('\n');
  const samples = readFileSync(realData(set, `${name}.dat`));
  for (let copy = 0; copy < copies; copy++) appendFileSync(join(folder, `${name}.dat`), samples);
  writeFileSync(join(folder, `${name}.hea`), [first.split(' ').slice(0, 3).join(' '), ...signals].join('\n'));
  return join(folder, `${name}.hea`);
}

const COMMAND = [join(packageRoot, 'bin', 'pulsesift'), 'analyze', '--json'];

async function twoCores(folder: string, record: string, method: string, selector: string): Promise<SpeedRow> {
  const args = [process.execPath, ...COMMAND, record, '--method', method, '--selector', selector, '--step', SEAT.step];
  const on = (cores: string) => (): Promise<Cost> => run('taskset', ['-c', cores, ...args], { PULSESIFT_HOME: folder });
  const { first, second, ratio, text } = await inTurns(3, on('0'), on('0,1'));
  return {
    work: `seat-ecg, two cores, ${method} + ${selector}`,
    target: '1.8× one core',
    measured: `${text}: ${second.wallS.toFixed(1)} s against ${first.wallS.toFixed(1)} s`,
    met: ratio >= 1.8,
  };
}

async function wholeDay(folder: string): Promise<SpeedRow> {
  const day = looped(folder, 'mitdb', '100', 48);
  const upTo = (toS: number): Promise<Cost> =>
    run(process.execPath, [...COMMAND, day, '--to', String(toS)], { PULSESIFT_HOME: folder });
  const [tenth, whole] = [await upTo(DAY_S / 10), await upTo(DAY_S)];
  const growth = whole.wallS / tenth.wallS;
  return {
    work: '24 hours of two-lead ECG, auto',
    target: 'under 1 GB, and linear from a tenth',
    measured: `${whole.peakMb.toFixed(0)} MB; ${whole.wallS.toFixed(0)} s, ${growth.toFixed(1)}× a tenth`,
    met: whole.peakMb < 1000 && growth <= 10.5,
  };
}

/** Whole runs of the command, from its start to its last line. */
export async function longEcgSpeed(): Promise<SpeedRow[]> {
  const folder = mkdtempSync(join(tmpdir(), 'pulsesift-bench-'));
  try {
    const seat = looped(folder, 'seat-ecg', 'seat100', SEAT.copies);
    return [
      await twoCores(folder, seat, 'fastica', 'rcode'),
      await twoCores(folder, seat, 'auto', 'auto'),
      await wholeDay(folder),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
