/** The natural cubic spline through the points, at the rising places `at`. `x` rises too, and has two values or more. */
export function cubicSpline(x: ArrayLike<number>, y: ArrayLike<number>, at: Float64Array): Float64Array {
  const last = x.length - 1;
  // Thomas's algorithm for the second derivatives, which are zero at both ends.
  const [curvature, upper] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (let i = 1; i < last; i++) {
    const before = x[i] - x[i - 1];
    const after = x[i + 1] - x[i];
    const bend = 6 * ((y[i + 1] - y[i]) / after - (y[i] - y[i - 1]) / before);
    const pivot = 2 * (before + after) - before * upper[i - 1];
    upper[i] = after / pivot;
    curvature[i] = (bend - before * curvature[i - 1]) / pivot;
  }
  for (let i = last - 1; i > 0; i--) curvature[i] -= upper[i] * curvature[i + 1];

  let i = 0;
  return at.map((place) => {
    while (i < last - 1 && x[i + 1] < place) i++;
    const width = x[i + 1] - x[i];
    const right = (place - x[i]) / width;
    const left = 1 - right;
    const bow = left * (left * left - 1) * curvature[i] + right * (right * right - 1) * curvature[i + 1];
    return left * y[i] + right * y[i + 1] + (bow * width * width) / 6;
  });
}
