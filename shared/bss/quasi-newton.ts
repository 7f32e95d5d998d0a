import { dot } from '../dsp/statistics.ts';

/** An earlier step, and the change in the gradient that it brought. */
export interface Lesson {
  step: Float64Array;
  change: Float64Array;
}

/** L-BFGS's two-loop recursion, oldest lesson first. `solve` applies the inverse of a first guess at the Hessian. */
export function quasiNewtonDirection(
  gradient: Float64Array,
  lessons: Lesson[],
  solve: (vector: Float64Array) => Float64Array,
): Float64Array {
  const newest = lessons.at(-1);
  if (!newest) return solve(gradient).map((value) => -value);
  const { step, change } = newest;
  const curvature = dot(step, change);
  const share = dot(step, gradient) / curvature;
  const rest = gradient.map((value, k) => value - share * change[k]);
  const direction = quasiNewtonDirection(rest, lessons.slice(0, -1), solve);
  const length = share + dot(change, direction) / curvature;
  return direction.map((value, k) => value - length * step[k]);
}
