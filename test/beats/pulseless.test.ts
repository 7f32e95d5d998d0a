import { expect, test } from 'vitest';
import { pulselessFindings } from '../../shared/beats/pulseless.ts';
import { beatsWithin } from '../../shared/beats/rate.ts';
import type { BeatWindow } from '../../shared/beats/series.ts';
import { seededRandom } from '../../shared/dsp/random.ts';

const DURATION_S = 130;

function unevenBeats(seed: number): number[] {
  const random = seededRandom(seed);
  const beats = [0.4];
  while (beats[beats.length - 1] < DURATION_S) beats.push(beats[beats.length - 1] + 0.8 * 1.15 ** random.normal());
  return beats;
}

function windowsOf(beats: number[], unreadable: number[] = []): BeatWindow[] {
  return Array.from({ length: DURATION_S / 10 }, (_, i) => {
    const span = { start: 10 * i, end: 10 * i + 10 };
    const signs = { readable: unreadable.includes(i) ? [] : [span], fibrillation: [], spikes: [] };
    return { ...span, beats: beatsWithin(beats, span), signs };
  });
}

const BEATS = unevenBeats(1);
const pulsesWithout = (lost: (i: number) => boolean, delayS = 0.35): number[] =>
  BEATS.filter((_, i) => !lost(i)).map((timeS, i) => timeS + delayS + 0.03 * Math.sin(i));

test.each([0, 0.35, 0.7])('beats without a pulse are pointed out when pulses come %d s late', (delayS) => {
  const pulses = pulsesWithout((i) => [30, 32, 140].includes(i), delayS);
  expect(pulselessFindings(windowsOf(BEATS), windowsOf(pulses))).toMatchObject([
    { kind: 'pulseless', start: BEATS[30], text: expect.stringContaining('2 ECG beats') },
    { kind: 'pulseless', start: BEATS[140], text: expect.stringContaining('an ECG beat') },
  ]);
});

test('every second beat without a pulse is one episode', () => {
  const pulses = pulsesWithout((i) => i % 2 === 1);
  expect(pulselessFindings(windowsOf(BEATS), windowsOf(pulses))).toHaveLength(1);
});

test('nothing is said where a signal is unreadable, or the two do not belong together', () => {
  const pulses = pulsesWithout((i) => BEATS[i] > 22 && BEATS[i] < 28);
  expect(pulselessFindings(windowsOf(BEATS), windowsOf(pulses))).toHaveLength(1);
  expect(pulselessFindings(windowsOf(BEATS), windowsOf(pulses, [2]))).toEqual([]);
  expect(pulselessFindings(windowsOf(BEATS, [2]), windowsOf(pulses))).toEqual([]);
  expect(pulselessFindings(windowsOf(BEATS), windowsOf(unevenBeats(2)))).toEqual([]);
  const shaken = windowsOf(BEATS).map((window, i) => (i === 2 ? { ...window, reasonCode: 'motion' } : window));
  expect(pulselessFindings(shaken, windowsOf(pulses))).toEqual([]);
  expect(pulselessFindings(windowsOf(BEATS), [])).toEqual([]);
});

test('a finding spans its beats, also beside a stretch that cannot be read', () => {
  const pulses = pulsesWithout((i) => [100, 102].includes(i));
  const expected = [{ start: BEATS[100], end: expect.closeTo(BEATS[102] + 0.8) }];
  expect(pulselessFindings(windowsOf(BEATS), windowsOf(pulses, [1]))).toMatchObject(expected);
  // Where the ECG cannot be read, pulses that follow none of its beats say nothing against the rest.
  const partial = windowsOf(
    BEATS.filter((timeS) => timeS < 40 || timeS > 70),
    [4, 5, 6],
  );
  expect(pulselessFindings(partial, windowsOf(pulses))).toMatchObject(expected);
  const unclear = windowsOf(BEATS).map((window) => ({ ...window, reasonCode: 'unclear' }));
  expect(pulselessFindings(unclear, windowsOf(pulses))).toEqual([]);
});

test('a beat is counted once, and not at all if its pulse is due at the edge of what can be read', () => {
  const pulses = windowsOf(pulsesWithout((i) => i === 80));
  const dueS = BEATS[80] + 0.35;
  const countIn = (start: number, end: number): string[] => {
    const readable = [{ start, end }];
    const seen = pulses.map((window) => ({ ...window, signs: { ...window.signs, readable } }));
    return pulselessFindings(windowsOf(BEATS), seen).map(({ text }) => text);
  };
  for (const [start, end] of [
    [0, DURATION_S],
    [dueS - 0.5, DURATION_S],
  ])
    expect(countIn(start, end)).toEqual([expect.stringContaining('an ECG beat')]);
  expect([countIn(dueS - 0.1, DURATION_S), countIn(0, dueS + 0.1)]).toEqual([[], []]);
});
