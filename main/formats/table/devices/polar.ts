import type { Device } from './device.ts';

/** Polar Sensor Logger calls an optical sensor's pulse waves `channel 0` to `channel 2`, which would pass for leads. */
export const polarPulseWave: Device = (lines) =>
  lines.slice(0, 5).some((line) => /sensor timestamp.*channel 0/i.test(line))
    ? { labels: (found) => found.map(({ name, unit }) => ({ name: name.replace(/^channel/i, 'PPG'), unit })) }
    : null;
