import type { Device } from './device.ts';

const TRACK = /^\w{3,}\/\w[\w ]*$/;
/** Some weeks. A later time is some other clock's. */
const LONGEST_CASE_S = 1e6;

/** Its times are seconds. A wave has one only in its first two rows and its last, and empty rows where it has no value. */
export const vitalDb: Device = ({ rows }) => {
  const header = rows.findIndex(
    ([first, ...others]) => /^time$/i.test(first) && others.some((name) => TRACK.test(name)),
  );
  const times = rows.slice(header + 1).map(([time]) => time);
  if (header < 0 || times.some((time) => Number(time) > LONGEST_CASE_S)) return null;
  return {
    keepsEmptyRows: times.filter((time) => time === '').length > times.length / 2,
    labels: ([time, ...tracks]) => [{ name: time.name, unit: time.unit || 's' }, ...tracks],
  };
};
