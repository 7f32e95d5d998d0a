export interface SpeedRow {
  work: string;
  target: string;
  measured: string;
  met: boolean;
}

/** Of the whole process, so the collector's and the compiler's threads count too. */
export function cpuSeconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The limit is for the 90th percentile. */
export function latencyRow(work: string, limitMs: number, timesMs: number[]): SpeedRow {
  const sorted = timesMs.toSorted((a, b) => a - b);
  const [median, ninetieth] = [0.5, 0.9].map((share) => Math.round(sorted[Math.ceil(share * sorted.length) - 1]));
  return {
    work,
    target: `${limitMs} ms`,
    measured: `median ${median} ms, 90th percentile ${ninetieth} ms`,
    met: ninetieth <= limitMs,
  };
}
