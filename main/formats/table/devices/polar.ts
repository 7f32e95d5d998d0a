import type { Device } from './device.ts';

/** Polar Sensor Logger calls an optical sensor's pulse waves `channel 0` to `channel 2`, which would pass for leads. */
export const polarPulseWave: Device = ({ rows }) =>
  rows.some((row) => [/^sensor.timestamp/i, /^channel.0$/i].every((name) => row.some((cell) => name.test(cell))))
    ? { labels: (found) => found.map(({ name, unit }) => ({ name: name.replace(/^channel/i, 'PPG'), unit })) }
    : null;
