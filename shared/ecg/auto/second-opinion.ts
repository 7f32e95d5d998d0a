import { rateFromBeats, withinIec } from '../../beats/rate.ts';
import { ECG_SELECTORS, ranking } from '../selectors.ts';
import type { ComponentSet } from '../thesis/component-set.ts';
import { readComponent } from '../thesis/components.ts';

/**
 * Whether RCODE and PeriodTest both pick one lead, find it flawless, and read another rate from it. Any less than that
 * would fill the queue with windows in which they alone are wrong.
 */
export function selectorsDispute(leads: ComponentSet, bpm: number): boolean {
  const [lead, other] = [ECG_SELECTORS.rcode, ECG_SELECTORS.periodtest].map(({ judge }) => {
    const judgements = judge(leads);
    const [best] = ranking(judgements);
    return judgements[best].merit === 0 ? best : null;
  });
  if (lead === null || lead !== other) return false;
  const rates = [rateFromBeats(leads.peaks[lead]), readComponent(leads, lead, 0).heartRate];
  return rates.every((rate) => rate !== null && !withinIec(rate, bpm));
}
