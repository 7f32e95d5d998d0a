import { withinIec } from '../../beats/rate.ts';
import { backProject, inputWeights } from '../../bss/projection.ts';
import { reliability } from '../../bss/reliability.ts';
import { separate } from '../../bss/separate.ts';
import type { SeparationOptions } from '../../bss/separation.ts';
import type { Explanation, Parameters } from '../../contract/analysis.ts';
import type { EcgWindow, WindowOutcome } from '../../window.ts';
import { coveredShare } from '../leads.ts';
import {
  DATA_GAP,
  emptyOutcome,
  inputTraces,
  inspectLeads,
  LEADS_OFF,
  NO_BEATS,
  spanRun,
  traceOf,
  type Verdict,
} from '../outcome.ts';
import { ECG_SELECTORS, type EcgSelectorName, ranking } from '../selectors.ts';
import { type ComponentSet, componentSet } from './component-set.ts';
import { describeComponent, readComponent } from './components.ts';

/** Thesis section 4.2.1: lags 0 to 10, maximising skewness, all components at once. */
const PUBLISHED = { lags: 10, contrast: 'skew', approach: 'symmetric' } as const;
/** The two that cost nothing once the peaks are found. */
const CROSS_CHECKS: EcgSelectorName[] = ['rcode', 'periodtest'];
const UNCHECKED: Verdict = { confidence: 'unchecked', reasonCode: null, reason: null };

const idOf = (index: number): string => `c${index + 1}`;

function separationOptions({ method, lags, contrast, approach, fitShare, seed }: Parameters): SeparationOptions {
  return {
    method: method === 'auto' ? 'fastica' : method,
    lags: lags ?? PUBLISHED.lags,
    contrast: contrast ?? PUBLISHED.contrast,
    approach: approach ?? PUBLISHED.approach,
    fitShare,
    seed,
  };
}

function explain(
  window: EcgWindow,
  set: ComponentSet,
  selector: EcgSelectorName,
  weightsOf: (index: number) => { name: string; weight: number }[],
): Explanation {
  const judged = Object.fromEntries(Object.entries(ECG_SELECTORS).map(([name, { judge }]) => [name, judge(set)]));
  const order = ranking(judged[selector]);
  const components = order.map((c) =>
    describeComponent(set, c, window.firstSampleS, {
      id: idOf(c),
      label: `Component ${c + 1}`,
      scores: Object.assign({}, ...Object.values(judged).map((judgements) => judgements[c].scores)),
      weights: weightsOf(c),
    }),
  );
  const { label, virtue } = ECG_SELECTORS[selector];
  return {
    fs: window.fs,
    inputs: inputTraces(window),
    components,
    picks: Object.fromEntries(Object.entries(judged).map(([name, judgements]) => [name, idOf(ranking(judgements)[0])])),
    why: `${label} chose component ${order[0] + 1} of ${order.length} because it ${virtue}.`,
  };
}

/** The published chain: separate, select one component, detect its beats. `window` has no context. */
export function analyseAsPublished(
  window: EcgWindow,
  parameters: Parameters,
  selector: EcgSelectorName,
): WindowOutcome {
  const { all, live, warnings } = inspectLeads(window);
  const hasGap = (lead: (typeof all)[number]): boolean => coveredShare(lead.gaps, spanRun(window)) > 0;
  if (all.every(hasGap)) return emptyOutcome(window, DATA_GAP, warnings);
  const leads = live.filter((lead) => !hasGap(lead));
  if (leads.length === 0) return emptyOutcome(window, LEADS_OFF, warnings);

  const options = separationOptions(parameters);
  const separation = separate(
    leads.map(({ samples }) => samples),
    options,
  );
  if (separation.sources.length === 0) return emptyOutcome(window, LEADS_OFF, warnings);
  const set = componentSet(separation.sources, window.fs);
  const [chosen, ...checks] = [selector, ...CROSS_CHECKS].map((name) => ranking(ECG_SELECTORS[name].judge(set))[0]);
  const reading = readComponent(set, chosen, window.firstSampleS);
  const differs = (index: number): boolean =>
    index !== chosen && !withinIec(readComponent(set, index, 0).heartRate ?? 0, reading.heartRate ?? 0);
  const ids = separation.sources.map((_, c) => idOf(c));

  return {
    estimate: {
      start: window.start,
      end: window.end,
      ...reading,
      ...(reading.heartRate === null ? NO_BEATS : UNCHECKED),
      component: ids[chosen],
      selectorsDisagree: checks.some(differs),
      warnings: [...warnings, ...separation.warnings],
    },
    evidence: null,
    carry: null,
    waveform: traceOf(window, `Component ${chosen + 1}`, '', set.prepared[chosen]),
    explain: () =>
      explain(window, set, selector, (c) =>
        inputWeights(separation, c).map((weight, l) => ({ name: leads[l].name, weight })),
      ),
    backProject(componentIds) {
      const indices = ids.flatMap((id, c) => (componentIds.includes(id) ? c : []));
      const rebuilt = backProject(separation, indices);
      return window.leads.map(({ name, unit, samples }, l) =>
        traceOf(window, name, unit, rebuilt[leads.indexOf(all[l])] ?? samples.map(() => Number.NaN)),
      );
    },
    reliability: () => Object.fromEntries(reliability(separation, options).map((value, c) => [ids[c], value])),
  };
}
