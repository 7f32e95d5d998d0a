/** One pulse from foot to foot, at even steps of `placeOf`, and about 1 high. */
export type Shape = Float64Array;

/** A pulse is stretched to fill its interval up to this length. A longer interval adds a tail. */
const LONGEST_STROKE_S = 1.1;
export const LONGEST_BEAT_S = 2.3;
const STROKE_STEPS = 20;
const TAIL_STEPS = 12;
const STEPS = STROKE_STEPS + TAIL_STEPS;
const CREST = 0.25;
/** How far a person's shape is expected to lie from the usual one. */
const SHAPE_SPREAD = 0.12;

/** A quick rise and a slow fall. */
export const USUAL_SHAPE: Shape = Float64Array.from({ length: STEPS + 2 }, (_, step) => {
  const share = Math.min(1, step / STROKE_STEPS);
  return share < CREST ? Math.sin((Math.PI * share) / CREST / 2) ** 2 : ((1 - share) / (1 - CREST)) ** 1.5;
});

/** Where in a shape a sample of a beat of this length lies. */
function placeOf(sample: number, length: number, fs: number): number {
  const stroke = Math.min(length, LONGEST_STROKE_S * fs);
  if (sample <= stroke) return (STROKE_STEPS * sample) / stroke;
  return (
    STROKE_STEPS + Math.min(TAIL_STEPS, (TAIL_STEPS * (sample - stroke)) / fs / (LONGEST_BEAT_S - LONGEST_STROKE_S))
  );
}

export function stretched(shape: Shape, length: number, fs: number): Float64Array {
  const pulse = new Float64Array(length);
  for (let t = 0; t < length; t++) {
    const place = placeOf(t, length, fs);
    const below = Math.floor(place);
    pulse[t] = shape[below] + (place - below) * (shape[below + 1] - shape[below]);
  }
  return pulse;
}

/** The mean shape of these beats. `wave` is in units of a pulse's height, with the feet near zero. */
export function learnedShape(
  wave: Float64Array,
  beats: { first: number; length: number }[],
  fs: number,
  noiseVariance: number,
): Shape {
  const weights = USUAL_SHAPE.map(() => noiseVariance / SHAPE_SPREAD ** 2);
  const totals = USUAL_SHAPE.map((value, step) => weights[step] * value);
  for (const { first, length } of beats) {
    for (let t = Math.max(0, -first); t < Math.min(length, wave.length - first); t++) {
      const place = placeOf(t, length, fs);
      // A short beat has fewer samples than the shape has steps.
      const reach = Math.max(1, STROKE_STEPS / length);
      for (let step = Math.max(0, Math.ceil(place - reach)); step < Math.min(place + reach, totals.length); step++) {
        const weight = 1 - Math.abs(step - place) / reach;
        totals[step] += weight * wave[first + t];
        weights[step] += weight;
      }
    }
  }
  return totals.map((total, step) => total / weights[step]);
}
