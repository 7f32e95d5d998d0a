// The squares on an exclusion's rim hold both skin and what was excluded. Counting them comes closest to the mean of
// the pixels, unless the excluded thing is lively, as a lamp is.
import { mean } from '../../../shared/dsp/statistics.ts';

/** Changes over this time are those of the pulse's band. */
const LAG_S = 0.3;
/** At this share of the changes that are there anyway, the rim cannot outweigh a pulse. */
const MOST_ADDED = 1 / 3;

/** Each colour's relative changes, then the differences between colours, from which light and motion cancel. */
function changesOf(colours: Float64Array[], lag: number): Float64Array[] {
  const own = colours.map((values) => values.subarray(lag).map((value, i) => value / values[i] - 1));
  return [...own, ...own.map((values, c) => values.map((value, i) => value - own[(c + 1) % own.length][i]))];
}

const power = (values: Float64Array): number => mean(values.filter(Number.isFinite).map((value) => value ** 2));

/** The colours of one window, with the rim if it is quiet. */
export function withQuietRim(all: Float64Array[], rimless: Float64Array[], fs: number): Float64Array[] {
  const lag = Math.ceil(LAG_S * fs);
  const [ofAll, ofRimless] = [changesOf(all, lag), changesOf(rimless, lag)];
  const isLively = ofRimless.some(
    (changes, c) => power(changes.map((change, i) => ofAll[c][i] - change)) > MOST_ADDED ** 2 * power(changes),
  );
  return isLively ? rimless : all;
}
