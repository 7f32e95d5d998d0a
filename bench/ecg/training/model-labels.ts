// Model-labelled stretches of the training records, read from plots, as [start, end] in seconds. They add to the
// databases' own labels and never touch a record that is set aside.
import type { Span } from '../../../shared/contract/time.ts';

type Stretches = Record<string, [number, number][]>;

const spansBy =
  (stretches: Stretches) =>
  (name: string): Span[] =>
    (stretches[name] ?? []).map(([start, end]) => ({ start, end }));

export const ventricularRuns = spansBy({
  f499l: [[52.2, 62]],
  v131l: [[56.55, 58.9]],
  v158s: [[56.45, 58.2]],
  v194s: [[56.55, 58]],
  v199l: [[56.3, 58]],
  v206s: [[47, 50.1]],
  v254s: [[49.1, 51.3]],
  v290s: [[56.35, 59.1]],
  v334s: [[56.35, 59.1]],
  v542s: [[49.85, 52.7]],
  v559l: [[51.85, 53.3]],
  v571l: [[55.95, 57.4]],
  v574s: [[56.25, 58.15]],
  v607l: [[54.55, 57.8]],
  v626s: [[56.35, 60]],
  v635l: [[56.55, 58.1]],
  v646s: [[57, 59.6]],
  v758s: [[56.5, 57.75]],
  v803l: [[50.8, 54.8]],
  v806s: [[55.55, 57.3]],
  v815l: [
    [46, 49.3],
    [57, 61],
  ],
  v818s: [[57.25, 59.1]],
  v823l: [[55.85, 56.9]],
  v842s: [[55.75, 59.5]],
  cu02: [
    [492.9, 495],
    [497.5, 508],
  ],
});

export const fibrillatingWaves = spansBy({ f563l: [[50.3, 60.5]] });

/** With no beat in them. */
export const silences = spansBy({
  a142s: [[55.5, 60]],
  a167l: [[53.4, 62]],
  a203l: [[48, 54.9]],
  a442s: [[47.1, 51.7]],
  a443l: [[46, 62]],
  a446s: [[51.1, 55.7]],
  a670s: [[56, 59.5]],
  a754s: [[56.3, 60]],
  f415l: [[57.3, 61.1]],
});

/** Where nobody can tell what the heart does: shocks, chest compressions, and waves that may be either. */
export const undecidable = spansBy({
  a386s: [[0, 90]],
  f190s: [[0, 90]],
  b187l: [
    [0, 3],
    [78, 80],
  ],
  a539l: [[0, 90]],
  f563l: [
    [0, 50.3],
    [60.5, 90],
  ],
  v143l: [[0, 90]],
  cu04: [
    [209.5, 213],
    [242, 246.6],
    [344.7, 348.3],
    [474, 478.5],
  ],
  cu08: [[486, 509]],
  cu10: [[480, 509]],
  cu14: [
    [431, 434],
    [466, 472],
  ],
  cu20: [[288, 509]],
  cu22: [[448, 456]],
  cu26: [[203, 296]],
  cu34: [[430, 436]],
});

/** Every beat, where the half-trained network would take sharp P waves for beats too. */
export const MARKED_BEATS: Record<string, number[]> = {
  b187l: [
    4.66, 7.9, 11.11, 14.4, 17.72, 21, 24.27, 27.51, 30.76, 34.02, 37.26, 40.54, 43.82, 47.07, 50.33, 53.62, 56.87,
    60.24, 63.65, 67.12, 70.56, 74.01, 77.45, 80.91, 84.39, 87.85,
  ],
};

/** The records that show pacing spikes, and those that may. The others have none. */
export const PACED =
  'a670s a715l a754s a847l b286s b379l b494s b554s b578s b722s t383l t707l t731l v139l v830s v842s cu32'.split(' ');
export const PERHAPS_PACED = ['f190s', 't503l', 'v482s', 'cu02'];
