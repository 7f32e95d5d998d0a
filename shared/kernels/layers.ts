/**
 * A convolution over frames of `width` values, with zeros beyond both ends. `weights` is indexed [tap][value][unit]
 * and ends with a row of biases; the units are a multiple of 16. `rectifies` is 1 where negative input counts as zero.
 */
export type LayerArguments = [
  input: Float32Array,
  weights: Float32Array,
  width: number,
  taps: number,
  dilation: number,
  rectifies: number,
];

/** One frame's input values that count: where each lies, and where its weights begin. */
interface Terms {
  count: number;
  sources: Int32Array;
  rows: Int32Array;
}

function eachFrame(
  [input, weights, width, taps, dilation, rectifies]: LayerArguments,
  visit: (terms: Terms, first: number, units: number) => void,
): void {
  const [frames, units] = [input.length / width, weights.length / (taps * width + 1)];
  const terms = { count: 0, sources: new Int32Array(taps * width + 1), rows: new Int32Array(taps * width + 1) };
  const least = rectifies ? 0 : Number.NEGATIVE_INFINITY;
  for (let frame = 0; frame < frames; frame++) {
    let count = 0;
    for (let tap = 0; tap < taps; tap++) {
      const source = frame + (tap - (taps >> 1)) * dilation;
      if (source < 0 || source >= frames) continue;
      for (let c = 0; c < width; c++) {
        terms.sources[count] = source * width + c;
        terms.rows[count] = (tap * width + c) * units;
        count += Number(input[source * width + c] > least);
      }
    }
    terms.count = count;
    visit(terms, frame * units, units);
  }
}

export function addLayer(...all: [...LayerArguments, out: Float32Array]): void {
  const [input, narrow, width, taps, dilation, rectifies, out] = all;
  const weights = new Float64Array(narrow);
  eachFrame([input, narrow, width, taps, dilation, rectifies], ({ count, sources, rows }, first, units) => {
    // Eight units a pass keep their sums in registers.
    for (let u = 0; u < units; u += 8) {
      let [a, b, c, d, e, f, g, h] = [0, 0, 0, 0, 0, 0, 0, 0];
      for (let k = 0; k < count; k++) {
        const value = input[sources[k]];
        const row = rows[k] + u;
        a += value * weights[row];
        b += value * weights[row + 1];
        c += value * weights[row + 2];
        d += value * weights[row + 3];
        e += value * weights[row + 4];
        f += value * weights[row + 5];
        g += value * weights[row + 6];
        h += value * weights[row + 7];
      }
      const sums = [a, b, c, d, e, f, g, h];
      for (let k = 0; k < 8; k++) out[first + u + k] += sums[k] + weights[weights.length - units + u + k];
    }
  });
}

/** A layer that does not rectify reads the data, which needs no gradient and gets none. */
export function addLayerGradient(
  ...all: [...LayerArguments, outGradient: Float32Array, weightGradient: Float32Array, inputGradient: Float32Array]
): void {
  const [input, weights, width, taps, dilation, rectifies, outGradient, weightGradient, inputGradient] = all;
  eachFrame([input, weights, width, taps, dilation, rectifies], ({ count, sources, rows }, first, units) => {
    for (let u = 0; u < units; u++) {
      const slope = outGradient[first + u];
      weightGradient[weights.length - units + u] += slope;
      for (let k = 0; k < count; k++) {
        weightGradient[rows[k] + u] += input[sources[k]] * slope;
        if (rectifies) inputGradient[sources[k]] += weights[rows[k] + u] * slope;
      }
    }
  });
}
