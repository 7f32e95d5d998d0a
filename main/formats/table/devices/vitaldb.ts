import { type Device, tidy } from './device.ts';

/** Its times are seconds. A track of a wave has one only in its first two rows and its last, and empty cells for gaps. */
export const vitalDb: Device = ([header, ...rows]) => {
  if (!/^Time(,\w+\/\w+)+$/.test(tidy(header)) || /^Time,[a-z]{1,2}\//i.test(tidy(header))) return null;
  const [firstS, secondS, thirdS] = rows.slice(0, 3).map(Number.parseFloat);
  if (![firstS, secondS].every((timeS) => timeS < 1e6)) return null;
  const isWave = Number.isNaN(thirdS) && rows[2]?.includes(',') && secondS > firstS;
  return {
    separator: ',',
    keepsEmptyRows: isWave,
    stated: isWave ? { fs: Number((1 / (secondS - firstS)).toPrecision(5)) } : {},
    labels: (found) => [{ name: 'Time', unit: 's' }, ...found.slice(1)],
  };
};
