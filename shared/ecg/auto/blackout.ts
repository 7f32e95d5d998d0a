import type { MendedLead, Run } from '../leads.ts';
import { DATA_GAP, LEADS_OFF, type Verdict, withheld } from '../outcome.ts';

const SATURATED = withheld('clipping', 'Every lead is saturated or flat for part of this window.');

function sharedByAll(runsByLead: Run[][], range: Run): boolean {
  const overlap = (a: Run, b: Run): Run => ({ from: Math.max(a.from, b.from), to: Math.min(a.to, b.to) });
  let shared = [range];
  for (const runs of runsByLead) {
    shared = shared.flatMap((a) => runs.map((b) => overlap(a, b))).filter(({ from, to }) => to > from);
  }
  return shared.length > 0;
}

/** Whether the lead sticks at its highest or lowest value, having moved at other times. */
function saturates({ samples, flats }: MendedLead): boolean {
  return flats.some(({ from }) => samples.some((x) => x > samples[from]) !== samples.some((x) => x < samples[from]));
}

/** Why no lead can be read for part of `range`, or null when at every moment one can. */
export function blackout(leads: MendedLead[], range: Run): Verdict | null {
  const gaps = leads.map((lead) => lead.gaps);
  if (sharedByAll(gaps, range)) return DATA_GAP;
  const unreadable = leads.map((lead) => [...lead.gaps, ...lead.flats]);
  if (!sharedByAll(unreadable, range)) return null;
  return leads.some(saturates) ? SATURATED : LEADS_OFF;
}
