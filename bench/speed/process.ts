import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

export interface Cost {
  wallS: number;
  /** With that of its children. */
  cpuS: number;
  peakMb: number;
  output: string;
}

const TICKS_PER_S = 100;

function residentMb(pid: number | string): number {
  try {
    const ownKb = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return [...children].reduce((sum, child) => sum + residentMb(child), ownKb / 1000);
  } catch {
    return 0;
  }
}

function childrenCpuS(): number {
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  return (Number(fields[13]) + Number(fields[14])) / TICKS_PER_S;
}

export async function run(program: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<Cost> {
  const [startMs, startCpuS] = [performance.now(), childrenCpuS()];
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], env: { ...process.env, ...env } });
  let [peakMb, log, output] = [0, '', ''];
  child.stdout.on('data', (text) => (output += text));
  child.stderr.on('data', (text) => (log += text));
  const watch = setInterval(() => (peakMb = Math.max(peakMb, residentMb(child.pid ?? 0))), 200);
  const [status] = await once(child, 'close').finally(() => clearInterval(watch));
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${log.slice(-500)}`);
  return { wallS: (performance.now() - startMs) / 1000, cpuS: childrenCpuS() - startCpuS, peakMb, output };
}

export interface Comparison {
  first: Cost;
  second: Cost;
  /** The first's wall time over the second's. */
  ratio: number;
  /** The ratio, with its range over the rounds. */
  text: string;
}

/** Runs the two in turns and gives the median round, because a shared machine's speed drifts within a minute. */
export async function inTurns(
  rounds: number,
  runFirst: () => Promise<Cost>,
  runSecond: () => Promise<Cost>,
): Promise<Comparison> {
  const results: Omit<Comparison, 'text'>[] = [];
  for (let round = 0; round < rounds; round++) {
    const [first, second] = [await runFirst(), await runSecond()];
    results.push({ first, second, ratio: first.wallS / second.wallS });
  }
  results.sort((a, b) => a.ratio - b.ratio);
  const [lowest, middle, highest] = [0, rounds >> 1, rounds - 1].map((i) => results[i].ratio.toFixed(2));
  return { ...results[rounds >> 1], text: `${middle}× (${lowest}-${highest} in ${rounds} rounds)` };
}
