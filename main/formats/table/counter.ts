/** Turns a counter that wraps at `period`, and skips where samples were lost, into the sample that each row holds. */
export function unwrapCounter(counter: Float64Array, period: number): Float64Array {
  let [sample, row, last] = [-1, -1, 0];
  for (let i = 0; i < counter.length; i++) {
    const number = counter[i];
    if (!Number.isNaN(number)) {
      if (row >= 0) sample += (((number - last - (i - row)) % period) + period) % period;
      [row, last] = [i, number];
    }
    counter[i] = ++sample;
  }
  return counter;
}

/** The same for a counter whose width is not known. Null unless it shows that a small part was lost. */
export function skippingCounter(counter: Float64Array): Float64Array | null {
  let [lowest, highest, falls] = [counter[0], counter[0], 0];
  for (let i = 1; i < counter.length; i++) {
    if (!Number.isInteger(counter[i]) || counter[i] === counter[i - 1]) return null;
    [lowest, highest] = [Math.min(lowest, counter[i]), Math.max(highest, counter[i])];
    if (counter[i] < counter[i - 1]) falls++;
  }
  const period = falls > 0 ? highest - lowest + 1 : 2 ** 50;
  // Any other counter that starts again counts something else, such as the rows of a trial.
  if (!Number.isInteger(Math.log2(period))) return null;
  const lost = unwrapCounter(counter, period)[counter.length - 1] + 1 - counter.length;
  return lost > 0 && lost < counter.length ? counter : null;
}
