import { writeFileSync } from 'node:fs';

function noise(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647 - 0.5;
  };
}

/** About 72 bpm, with a variability that never repeats. */
export function beatTimes(seconds) {
  const random = noise(7);
  const beats = [0.4];
  while (beats.at(-1) < seconds) beats.push(beats.at(-1) + 0.833 + 0.08 * random());
  return beats;
}

function ecgAt(beats, t) {
  const bump = (centre, width) => Math.exp(-(((t - centre) / width) ** 2));
  return beats.reduce((sum, b) => (Math.abs(t - b) > 0.6 ? sum : sum + bump(b, 0.015) + 0.2 * bump(b + 0.25, 0.06)), 0);
}

/**
 * Two noisy leads at 200 Hz. Both are flat during `leadOff`, and the heart stands still during `pause`. With a `start`,
 * such as `2026-03-02T14:26:00`, its times are the clock's.
 */
export function writeEcgTable(
  path,
  { seconds = 40, leadOff = [0, 0], pause = [0, 0], start = '', hasReference = false } = {},
) {
  const beats = beatTimes(seconds).filter((timeS) => timeS < pause[0] || timeS >= pause[1]);
  const random = noise(1);
  const rows = Array.from({ length: seconds * 200 }, (_, i) => {
    const t = i / 200;
    const heart = ecgAt(beats, t);
    const leads =
      t >= leadOff[0] && t < leadOff[1] ? [0, 0] : [heart + 0.05 * random(), -0.5 * heart + 0.05 * random()];
    const time = start ? new Date(Date.parse(`${start}Z`) + 5 * i).toISOString().slice(0, -1) : t;
    return [time, ...[...leads, ...(hasReference ? [heart] : [])].map((value) => value.toFixed(4))].join();
  });
  writeFileSync(path, [`time,cECG1,cECG2${hasReference ? ',reference ECG' : ''}`, ...rows].join('\n'));
  return path;
}

/** The same heart, from a monitor whose clock runs `aheadS` ahead. */
export function writeReferenceTable(path, { seconds = 40, aheadS = 0 } = {}) {
  const beats = beatTimes(seconds).map((b) => b + aheadS);
  const rows = Array.from(
    { length: (seconds + Math.ceil(aheadS)) * 200 },
    (_, i) => `${i / 200},${ecgAt(beats, i / 200).toFixed(4)}`,
  );
  writeFileSync(path, ['time,II', ...rows].join('\n'));
  return path;
}

/** A skin trace under flickering white light, and its monitor's rate in `<path>.hr.csv`. */
export function writeSkinTrace(path, { bpm = 72, seconds = 20 } = {}) {
  const random = noise(bpm);
  const rows = Array.from({ length: seconds * 30 }, (_, i) => {
    const t = i / 30;
    const pulse = 0.002 * Math.sin((2 * Math.PI * bpm * t) / 60);
    const light = 1 + 0.01 * Math.sin(2 * Math.PI * 2.7 * t);
    return [
      t,
      ...[
        [190, 0.33],
        [130, 0.77],
        [100, 0.53],
      ].map(([level, share]) => level * light * (1 - share * pulse) + 0.1 * random()),
    ].join();
  });
  writeFileSync(path, ['time,R,G,B', ...rows].join('\n'));
  writeFileSync(
    `${path}.hr.csv`,
    ['time,HR', ...Array.from({ length: seconds + 1 }, (_, t) => `${t},${bpm}`)].join('\n'),
  );
  return path;
}
